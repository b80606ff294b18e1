# Sourced by the scripts that build, at the top of the checkout. They do without make, which pip's users may lack.

VERSION=$(sed -n 's/^const Number = "\(.*\)"/\1/p' internal/host/version/version.go)
HIGHS_VERSIONS=$(awk '/^[0-9]/ && !seen[$1]++ { printf "%s%s", space, $1; space = " " }' scripts/highs/versions.txt)
NEWEST=${HIGHS_VERSIONS%% *}
