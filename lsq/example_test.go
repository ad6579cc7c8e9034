package lsq_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/chol/chol/lsq"
)

func ExampleRegression_Remove() {
	fit, beta := lsq.New(2), make([]float64, 2)
	for t, y := range []float64{1, 3, 50, 7} {
		if err := fit.Add([]float64{1, float64(t)}, y); err != nil {
			log.Fatal(err)
		}
	}
	err := errors.Join(fit.Remove([]float64{1, 2}, 50), fit.Coefficients(beta))
	fmt.Printf("%v %.4g\n", err, beta)
	// Output: <nil> [1 2]
}

func ExampleWindow() {
	window, beta := lsq.NewWindow(2, 3), make([]float64, 2)
	for t, y := range []float64{1e12, 3, 5, 7} {
		if err := window.Push([]float64{1, float64(t)}, y); err != nil {
			log.Fatal(err)
		}
	}
	err := window.Coefficients(beta)
	fmt.Printf("%v %.10g\n", err, beta)
	// Output: <nil> [1 2]
}

// A trend over the last minute, in timestamps that a column of ones could not bear.
func ExampleOptions() {
	window := lsq.Options{Intercept: true, Decay: 0.98}.NewWindow(1, 60)
	const start = 1.7e12
	for t := range 1000 {
		if err := window.Push([]float64{start + float64(t)}, 5+float64(t)/4); err != nil {
			log.Fatal(err)
		}
	}
	y, _, err := window.Predict([]float64{start + 1010})
	fmt.Printf("%v %.10f\n", err, y)
	// Output: <nil> 257.5000000000
}

func ExampleOptions_ridge() {
	fit, beta := lsq.Options{Ridge: 1}.New(3), make([]float64, 3)
	err := errors.Join(fit.Add([]float64{1, 2, 2}, 10), fit.Coefficients(beta))
	fmt.Printf("%v %.4g\n", err, beta)
	// Output: <nil> [1 2 2]
}

func ExampleWindow_PushWeighted() {
	window, mean := lsq.Options{Intercept: true}.NewWindow(0, 3), make([]float64, 1)
	err := errors.Join(
		window.PushWeighted(nil, 100, 1), // It will have left.
		window.PushWeighted(nil, 2, 3),
		window.PushWeighted(nil, math.NaN(), 0),
		window.PushWeighted(nil, 6, 1),
		window.Coefficients(mean),
	)
	fmt.Printf("%v %d %.4g\n", err, window.Count(), mean)
	// Output: <nil> 2 [3]
}

func ExampleRegression_Predict() {
	fit, covariance := lsq.Options{Intercept: true}.New(1), make([]float64, 4)
	for t, y := range []float64{1, 4, 4, 7} {
		if err := fit.Add([]float64{float64(t)}, y); err != nil {
			log.Fatal(err)
		}
	}
	y, stdErr, err := fit.Predict([]float64{4})
	if err = errors.Join(err, fit.Covariance(covariance)); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.2f ± %.2f, covariance %.2f\n", y, stdErr, covariance)
	// Output: 8.50 ± 1.16, covariance [0.63 -0.27 -0.27 0.18]
}

// The last of a full set of dummies says nothing that the intercept does not.
func ExampleRegression_Summary() {
	fit := lsq.Options{Intercept: true}.New(3)
	for t, y := range []float64{1.1, 4.9, 3.2, 7.1, 4.8, 9.0, 7.1, 11.2} {
		odd := float64(t % 2)
		if err := fit.Add([]float64{float64(t), odd, 1 - odd}, y); err != nil {
			log.Fatal(err)
		}
	}
	summary, err := fit.Summary()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary)
	// Output:
	// Term              Estimate   Std. Error     t value
	// (Intercept)           1.02      0.11367       8.974
	// x1                    1.01     0.026077       38.73
	// x2                    2.99       0.1195       25.02
	// x3                 aliased            -           -
	//
	// Residual standard error: 0.16492 on 5 degrees of freedom
	// R-squared: 0.9981, adjusted: 0.9974
	// F-statistic: 1338.3 on 2 and 5 degrees of freedom
}

// The package gives the test statistics, and gonum's distributions turn them into p-values.
func ExampleSummary_pValues() {
	fit := lsq.Options{Intercept: true}.New(1)
	for t, y := range []float64{1, 4, 4, 7} {
		if err := fit.Add([]float64{float64(t)}, y); err != nil {
			log.Fatal(err)
		}
	}
	summary, err := fit.Summary()
	if err != nil {
		log.Fatal(err)
	}
	student := distuv.StudentsT{Sigma: 1, Nu: summary.DF}
	for _, t := range summary.T {
		fmt.Printf("t = %.3f, p = %.4f\n", t, 2*student.CDF(-math.Abs(t)))
	}
	fisher := distuv.F{D1: summary.ModelDF, D2: summary.DF}
	fmt.Printf("F = %.3f, p = %.4f\n", summary.F, fisher.Survival(summary.F))
	// Output:
	// t = 1.638, p = 0.2431
	// t = 4.243, p = 0.0513
	// F = 18.000, p = 0.0513
}

func ExampleWindow_MarshalText() {
	type state struct{ Trend *lsq.Window }
	before := state{lsq.Options{Intercept: true}.NewWindow(1, 100)}
	if err := before.Trend.Push([]float64{0}, 1); err != nil {
		log.Fatal(err)
	}
	saved, err := json.Marshal(before)
	if err != nil {
		log.Fatal(err)
	}

	var after state
	if err := json.Unmarshal(saved, &after); err != nil {
		log.Fatal(err)
	}
	beta := make([]float64, 2)
	err = errors.Join(after.Trend.Push([]float64{1}, 3), after.Trend.Coefficients(beta))
	fmt.Printf("%v %.4g\n", err, beta)
	// Output: <nil> [1 2]
}
