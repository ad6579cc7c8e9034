//go:build peers

#define Eigen EigenAVX2
#define ENTRY eigen_avx2
#include "../native/eigen.h"
