// The words for a direction. A body that moves a variable is built once for the way down and
// once for the way up, and EITHER(downward, upward) picks the argument for the one being built.

#define FORTH(a, r)       EITHER(PLUS(a, r), MINUS(a, r))
#define BACK(a, r)        EITHER(MINUS(a, r), PLUS(a, r))
#define IF_DOWNWARD(code) EITHER(code, NOTHING)
#define IF_UPWARD(code)   EITHER(NOTHING, code)
#define NOTHING
