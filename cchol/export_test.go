package cchol

// LowerThresholds lets tests of small orders reach the routes on both sides of each threshold.
func LowerThresholds() { mostDirectOrder, leastOnePassOrder = 12, 8 }
