package plugin

// Each tuned constant of the scheduler and its activities, but for the numbers of the modes.

// All accounts.
const (
	// Twice the work of copying an LP.
	setUpBase, setUpPerVariable, setUpPerNonzero = 1e5, 100, 10
	// headStart lets the smallest models have a round at all.
	headStart = 5e6
	// Up to cheapPass, our pivots are far cheaper than HiGHS's. Beyond it the effort falls to leastShare of itself.
	cheapPass, leastShare = 5e4, 0.05
	// maxFailures of LPs, or panics, end the work on a solve.
	maxFailures = 10
)

// VPCs.
const (
	// solveRange is the greatest ratio between a cut's coefficients that HiGHS's
	// LP takes without numerical trouble.
	solveRange = 1e6
	// alwaysSparse is a length that the limit on density always allows.
	alwaysSparse = 50
	// A round needs leastPasses over the LP to be worth starting, and gets at most
	// nodePasses below the root.
	leastPasses, nodePasses = 500, 5000
	// The root's trees double from round to round. One at a node has nodeLeaves.
	firstLeaves, mostLeaves, nodeLeaves = 16, 512, 4
	// mostEntries bounds leaves × variables, and with it the memory of a round.
	mostEntries = 5e5
	// The tree gets one of treeParts of the allowance, and its strong branching one of
	// branchingParts. That leaves work for the cuts, and for a second round.
	treeParts, branchingParts = 3, 6
	// leafWork, times the square root of a pass, is the strong branching for one leaf.
	leafWork = 3e4
	// worthwhileGain is the share of the open gap that a tree must close for a frugal mode to
	// make its cuts, which slow every later LP.
	worthwhileGain = 0.1
	// frugalCosine keeps out cuts close to the objective. They raise the bound, but
	// flatten the LP, so that branching has less to go by.
	frugalCosine = 0.9
)

// Single splits.
const (
	// splitRounds at most come before the trees.
	splitRounds = 3
	// splitEffort bounds the share of HiGHS's work that they get in advance. Closing
	// the whole gap would earn splitReturn times that work.
	splitEffort, splitReturn = 0.2, 3
	// A cut of one split may have splitLength nonzeros, and splitDensity of the columns more.
	splitLength, splitDensity = 100, 0.1
	// splitRange drops the small coefficients that only make such a cut dense.
	splitRange = 1e4
	// stallShare of the gap, or less, is no progress.
	stallShare = 0.002
	// growthPrice is the share of the gap that cuts must close for doubling the LP's size. Beside
	// a rival it is rivalPrice, as that profits most from a strong LP, and drops the cuts that go slack.
	growthPrice, rivalPrice = 0.1, 0.03
)

// The companion.
const (
	// pauseInterval of HiGHS's work passes between two pauses, so that they cost nothing to speak of.
	pauseInterval = 1e6
	// leastJob repays the hand-over to another thread.
	leastJob = 2e6
	// The lane is booked with jobsAhead jobs. They last for leastAhead, for aheadShare of the work so far, and for
	// roundPasses over the LP, as one of HiGHS's rounds may. More would leave the rival with stale news.
	jobsAhead, leastAhead, aheadShare, roundPasses = 4, 1e7, 0.1, 1000
	// pauseMemory is how slowly a long time between two pauses is forgotten.
	pauseMemory = 0.9
	// For each unit of the lane's work, HiGHS gets from slowestPace down to fastestPace, by paceGain times the rival's share.
	slowestPace, fastestPace, paceGain = 1.2, 0.9, 0.3
	// A job in a turn has at most turnShare of the work so far, so that HiGHS's limits are soon looked at.
	turnShare = 0.01
)

// The rival's share: its work for each unit of HiGHS's.
const (
	// leastStart of HiGHS's work comes first, so that a solve of a few milliseconds has no rival.
	leastStart = 1e6
	// baseShare is what it gets without any promise. It pays by its solutions even then.
	baseShare = 0.4
	// It gets hopeShare more if it should end as soon as HiGHS, and leadShare more for a lead of the whole gap, up to mostShare.
	hopeShare, leadShare, mostShare = 1, 3, 5
	// HiGHS's tree is taken to have optimism times as much left as HiGHS thinks.
	optimism = 4
	// symmetricShare of that is left once HiGHS has found symmetries, which the rival does not use.
	symmetricShare = 0.3
	// mostSetbacks, which are trees given up and solutions refused, end the rival.
	mostSetbacks = 6
)

// The rival's trees.
const (
	// A tree that has under keptRest of its work to go is never dropped.
	keptRest = 0.7
	// Otherwise it makes way for an LP with under shrunkShare of its columns. Or for one that gains leastGain of the
	// gap, and overtakingShare of what the tree has gained, unless the tree has hopelessRest times its work to go.
	shrunkShare, leastGain, overtakingShare, hopelessRest = 0.7, 0.05, 0.4, 8
	// After longSearch, a hopeless tree aims at the bound. Its dives end after boundingReach of the gap.
	longSearch, boundingReach = 5e8, 0.05
	// A tree runs for pieceShare of the work so far, before the rival's other activities are looked at.
	pieceShare = 0.05
	// teamEntries, over the size of the LP, bound the copies of it.
	teamEntries = 5e6
)

// The rival under lazy constraints.
const (
	// lazyShare times the usual share is its due. HiGHS then lacks most of its presolve, and sets its LP up anew for each row.
	lazyShare = 8
	// Neighbourhoods get lazyNearby times their usual part of that, as each must find its lazy rows anew.
	lazyNearby = 0.4
	// restatedEntries bound the rows that a search keeps in its own columns.
	restatedEntries = 1 << 20
)

// The rival's cuts.
const (
	// cutShare of its work goes to them.
	cutShare = 0.1
	// A round of VPCs seldom repays, so each waits for treeGrowth times the credit of the last.
	treeGrowth = 4
	// leastDepth is the distance from HiGHS's point at which a waiting cut is handed over.
	leastDepth = 1e-4
)

// Neighbourhoods.
const (
	// They get nearbyShare of the rival's work: firstShare without a solution, and hopelessShare beside a hopeless tree.
	nearbyShare, firstShare, hopelessShare = 0.1, 0.3, 0.25
	// One gets nearbyBase, nearbyPasses over the LP, and nearbyGrowth of the work so far.
	nearbyBase, nearbyPasses, nearbyGrowth = 2e6, 500, 0.01
	// Closing the whole gap earns nearbyReward more of them, and any better solution leastSuccess of that.
	nearbyReward, leastSuccess = 3, 0.2
	// Beside a hopeless tree, a success also earns hopelessReward times its work. Solutions then narrow the gap faster than nodes do.
	hopelessReward = 3
	// Without a solution, a first dive may take firstOvertime times the allowance.
	firstOvertime = 4
)
