/* The members of HiGHS that our C++ replaces, by their linker names. The loader
   passes the same ones on. A name holds the argument types, so a HiGHS that
   declares one differently does not have it. */
#ifndef VPC_SYMBOLS_H
#define VPC_SYMBOLS_H

/* X(hook, name). The first starts a search, and the second a solve of one or more. The others are called within a
   search, and the third alone returns a double. */
#define VPC_SEARCH_HOOK(X) X(kSearch, _ZN14HighsMipSolver3runEv)
#define VPC_SOLVE_HOOK(X) X(kOptimize, _ZN5Highs13optimizeModelEv)
#define VPC_CUTOFF_HOOK(X) X(kCutoff, _ZNK18HighsMipSolverData20computeNewUpperLimitEddd)
#define VPC_INNER_HOOKS(X)                                                                   \
  X(kRoot, _ZN18HighsMipSolverData16evaluateRootNodeER14HighsMipWorker)                      \
  X(kRound, _ZN15HighsSeparation15separationRoundER11HighsDomainRN17HighsLpRelaxation6StatusE) \
  X(kBranch, _ZN11HighsSearch6branchEv)                                                      \
  X(kCandidate, _ZN11HighsSearch24selectBranchingCandidateElRdS0_)                           \
  X(kEnd, _ZN14HighsMipSolver12cleanupSolveEv)                                               \
  X(kLimits, _ZNK18HighsMipSolverData11checkLimitsEl)                                        \
  X(kPresolve, _ZN18HighsMipSolverData14runMipPresolveEi)                                    \
  X(kIncumbent, _ZN18HighsMipSolverData12addIncumbentERKSt6vectorIdSaIdEEdibb)               \
  X(kWorkerIncumbent, _ZN14HighsMipWorker12addIncumbentERKSt6vectorIdSaIdEEdi)               \
  X(kResolve, _ZN17HighsLpRelaxation9resolveLpEP11HighsDomain)                               \
  X(kCentre, _ZN18HighsMipSolverData30startAnalyticCenterComputationERKN5highs8parallel9TaskGroupE) \
  X(kRecover, _ZN17HighsLpRelaxation12recoverBasisEv)                                        \
  X(kRefine, _ZN22HighsSymmetryDetection19partitionRefinementEv)                             \
  X(kDisplay, _ZN18HighsMipSolverData16printDisplayLineEi)                                   \
  X(kCallbackData, _ZNK18HighsMipSolverData18setCallbackDataOutEd)                           \
  X(kElimination, _ZN13HighsGFkSolve17storeRowPositionsEi)                                   \
  X(kAggregation, _ZN17HighsLpAggregator21getCurrentAggregationERSt6vectorIiSaIiEERS0_IdSaIdEEb) \
  X(kRedcost, _ZN18HighsRedcostFixing14addRootRedcostERK14HighsMipSolverRKSt6vectorIdSaIdEEd)

#define VPC_HOOK_NUMBER(hook, name) hook,
#define VPC_HOOK_NAME(hook, name) #name,
#define VPC_HOOKS(X) VPC_SEARCH_HOOK(X) VPC_SOLVE_HOOK(X) VPC_CUTOFF_HOOK(X) VPC_INNER_HOOKS(X)
enum { VPC_HOOKS(VPC_HOOK_NUMBER) kHooks };
static const char* const vpc_hook_names[kHooks] = {VPC_HOOKS(VPC_HOOK_NAME)};

/* Highs::readModel, which shows by its argument how the library lays out strings. */
#define VPC_OLD_STRINGS "_ZN5Highs9readModelERKSs"
#define VPC_NEW_STRINGS "_ZN5Highs9readModelERKNSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEE"

#endif
