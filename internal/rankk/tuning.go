package rankk

// vectorsPerPart is how many vectors a change in parts copies at once. It is several
// groups, so that they share each trip through the factor.
const vectorsPerPart = 8 * groupLimit
