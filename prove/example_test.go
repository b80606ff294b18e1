package prove_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/highsvpc/highs-vpc/certificate"
	"github.com/highsvpc/highs-vpc/prove"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func Example() {
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "proof")
	check(err)
	defer os.RemoveAll(folder)
	modelPath, proofPath := filepath.Join(folder, "model.lp"), filepath.Join(folder, "proof.vipr")
	check(os.WriteFile(modelPath, []byte("Maximize\n 0.5 x + 0.4 y\nSubject To\n 6 x + 4 y <= 25\n x + 2 y <= 6\nGeneral\n x y\nEnd\n"), 0o600))

	model, _, err := certificate.ReadModel(ctx, modelPath)
	check(err)
	result, err := prove.Solve(ctx, model, proofPath, prove.Options{})
	check(err)
	fmt.Println(result.Status, "at", result.Solution)

	file, err := os.Open(proofPath)
	check(err)
	defer file.Close()
	proved, err := certificate.VerifyProof(ctx, model, file)
	check(err)
	fmt.Println(proved)
	// Output:
	// Optimal at [4/1 0/1]
	// The optimum is exactly 2.
}
