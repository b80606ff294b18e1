// Package separator generates strengthened V-polyhedral cuts (VPCs), after
// Kazachkov and Balas, "Monoidal Strengthening of Simple V-Polyhedral
// Disjunctive Cuts".
//
// A [Separator] works inside a HiGHS solve. [Generate] makes cuts for a model's
// LP relaxation, with a certificate that package certificate checks exactly.
// [Strengthen] improves a cut of the caller's own.
package separator
