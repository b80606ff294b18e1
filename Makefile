PREFIX ?= /usr/local
LINTER := v2.15.0
export PYTHON ?= python3
VERSION := $(shell sed -n 's/^const Number = "\(.*\)"/\1/p' internal/host/version/version.go)
export CGO_ENABLED := 1
# The seeds of the random solves through the wheel.
FIRST ?= 1000
SOLVES ?= 300

# The first version is the default, and the one that is installed. Try another with make test HIGHS_VERSION=1.15.1.
HIGHS_VERSIONS := $(shell awk '/^[0-9]/ && !seen[$$1]++ { print $$1 }' scripts/highs/versions.txt)
NEWEST := $(firstword $(HIGHS_VERSIONS))
HIGHS_VERSION ?= $(NEWEST)
highs_root = .deps/highs$(if $(filter $(NEWEST),$(1)),,-$(1))
highs_pc = $(call highs_root,$(1))/lib/pkgconfig/highs.pc
HIGHS_RECIPE := scripts/install-highs.sh $(wildcard scripts/highs/*)

# HiGHS comes from .deps unless PKG_CONFIG_PATH already leads to a highs.pc.
export PKG_CONFIG ?= $(if $(shell command -v pkg-config),pkg-config,$(CURDIR)/scripts/pkg-config.sh)
ifeq ($(wildcard $(addsuffix /highs.pc,$(subst :, ,$(PKG_CONFIG_PATH)))),)
export PKG_CONFIG_PATH := $(CURDIR)/$(call highs_root,$(HIGHS_VERSION))/lib/pkgconfig
HIGHS := $(call highs_pc,$(HIGHS_VERSION))
endif

# Go's build cache does not notice that pkg-config's answer has changed.
export CGO_CPPFLAGS += -DVPC_HIGHS_LOCATION=$(firstword $(shell echo '$(PKG_CONFIG_PATH) $(NEWEST)' | cksum))

ENGINES := $(foreach version,$(HIGHS_VERSIONS),$(foreach abi,0 1,build/lib/libvpc-engine-$(version)-abi$(abi).so))
RELEASE := highs-vpc-$(VERSION)-linux-$(shell uname -m)
STAGE := build/$(RELEASE)
BUILD_WHEEL = scripts/build/wheel/portable.sh $(PYTHON) -m pip wheel --quiet --disable-pip-version-check --no-deps --wheel-dir dist .

# Go decides for itself what is up to date.
.PHONY: build run test test-race test-python test-routes lint install dist wheel stage clean bin/vpc build/vpc $(ENGINES)

build: bin/vpc build/lib/libvpc.so $(ENGINES)

run: bin/vpc
	@bin/vpc $(if $(MODEL),solve "$(MODEL)",demo)

# make lint does the vetting.
test: $(HIGHS)
	go test -vet=off ./...
	@[ -d ../shared/instances ] || echo "The tests on public instances were skipped: there is no ../shared/instances."

test-race: $(HIGHS)
	go test -race -short ./highs ./internal/host ./internal/lp/parallel
	go test -race -short -run 'Jobs|EndedContext|Team|Cores' ./internal/plugin ./internal/solver ./internal/search/branchbound
	go test -race ./internal/testkit/stress -run 'BesideARival|AwkwardSolves' -solves 40
	go test -race -short -run 'Threads|Parallel|EndedContext' ./separator
	go test -race -run "Random|Known" ./prove -seeds 3

# Records the profile that guides the compiler. It needs the public instances.
.PHONY: profile
profile: $(HIGHS)
	mkdir -p build
	go test ./separator -run - -bench TuningSolves -benchtime 1x -o build/separator.test -cpuprofile build/solves.pprof | grep ns/op
	go run -C scripts/build/strip-profile . <build/solves.pprof >build/solves.pgo
	mv build/solves.pgo scripts/solves.pgo

.PHONY: test-sanitisers
test-sanitisers: $(HIGHS)
	scripts/test/sanitisers.sh

# The random solves that the Go tests make, for the wheel to make too.
.PHONY: build/awkward.jsonl
build/awkward.jsonl: $(HIGHS)
	mkdir -p build
	go test ./internal/testkit/stress -count 1 -run ListAwkwardSolves -first $(FIRST) -solves $(SOLVES) -into "$(CURDIR)/$@"

test-python: dist build/awkward.jsonl
	scripts/test/python.sh

test-routes: dist build/awkward.jsonl
	scripts/test/routes.sh

lint: $(HIGHS) .deps/bin/golangci-lint-$(LINTER) .deps/linters/bin/ruff
	@unformatted=$$(gofmt -l $$(go list -f '{{.Dir}}' ./...)); [ -z "$$unformatted" ] || { echo "needs gofmt: $$unformatted"; exit 1; }
	go vet ./...
	.deps/bin/golangci-lint-$(LINTER) run
	.deps/linters/bin/ruff check python scripts examples
	.deps/linters/bin/ruff format --check python scripts examples
	.deps/linters/bin/mypy python/highs_vpc examples/python scripts/*.py scripts/*/*.py scripts/*/*/*.py

install: stage
	mkdir -p "$(DESTDIR)$(PREFIX)"
	cp -RP --remove-destination $(STAGE)/. "$(DESTDIR)$(PREFIX)"

dist: stage
	rm -rf dist && mkdir dist
	tar -C build --owner 0 --group 0 -czf build/archive.tar.gz $(RELEASE) && mv build/archive.tar.gz dist/$(RELEASE).tar.gz
	$(BUILD_WHEEL)

# Only the wheel, and so only the loader and one engine.
wheel:
	rm -f dist/*.whl
	$(BUILD_WHEEL)

stage: build/vpc build/lib/libvpc.so $(ENGINES)
	scripts/build/stage.sh $(STAGE)

clean:
	rm -rf bin build dist

bin/vpc: $(HIGHS)
	go build -pgo scripts/solves.pgo -o $@ ./cmd/vpc

build/vpc: $(call highs_pc,$(NEWEST))
	scripts/build/compile.sh program

$(ENGINES): build/lib/libvpc-engine-%.so: $(foreach version,$(HIGHS_VERSIONS),$(call highs_pc,$(version)))
	scripts/build/compile.sh engine $(subst -abi, ,$*)

build/lib/libvpc.so: $(wildcard capi/*.h capi/loader/*) internal/host/binding/symbols.h internal/host/version/version.go scripts/highs/versions.txt scripts/build/compile.sh
	scripts/build/compile.sh loader

.deps/highs/lib/pkgconfig/highs.pc: $(HIGHS_RECIPE)
	scripts/install-highs.sh .deps/highs

.deps/highs-%/lib/pkgconfig/highs.pc: $(HIGHS_RECIPE)
	scripts/install-highs.sh .deps/highs-$* $*

.deps/bin/golangci-lint-$(LINTER):
	GOBIN="$(CURDIR)/.deps/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER)
	mv .deps/bin/golangci-lint $@

.deps/linters/bin/ruff:
	python3 -m venv .deps/linters
	.deps/linters/bin/pip install --quiet --disable-pip-version-check mypy numpy ruff
