//go:build peers

#define Eigen EigenNative
#define ENTRY eigen_native
#include "eigen.h"
