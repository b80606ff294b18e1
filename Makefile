PREFIX ?= /usr/local
LINTER := v2.15.0
export VERSION := $(shell sed -n 's/^const Number = "\(.*\)"/\1/p' internal/version/version.go)
export CGO_ENABLED := 1

# HiGHS comes from .deps unless PKG_CONFIG_PATH already leads to a highs.pc.
export PKG_CONFIG ?= $(if $(shell command -v pkg-config),pkg-config,$(CURDIR)/scripts/pkg-config.sh)
PINNED_HIGHS := .deps/highs/lib/pkgconfig/highs.pc
ifeq ($(wildcard $(addsuffix /highs.pc,$(subst :, ,$(PKG_CONFIG_PATH)))),)
export PKG_CONFIG_PATH := $(CURDIR)/.deps/highs/lib/pkgconfig
HIGHS := $(PINNED_HIGHS)
endif

# Go's build cache does not notice that pkg-config's answer has changed.
export CGO_CPPFLAGS += -DVPC_HIGHS_LOCATION=$(firstword $(shell echo '$(PKG_CONFIG_PATH)' | cksum))

ENGINES := build/lib/libvpc-engine-abi0.so build/lib/libvpc-engine-abi1.so
RELEASE := highs-vpc-$(VERSION)-linux-$(shell uname -m)
STAGE := build/$(RELEASE)

# Go decides for itself what is up to date.
.PHONY: build run test test-race test-routes lint install dist stage clean bin/vpc build/vpc $(ENGINES)

build: bin/vpc build/lib/libvpc.so $(ENGINES)

run: bin/vpc
	@bin/vpc $(if $(MODEL),solve "$(MODEL)",demo)

test: $(HIGHS)
	go test ./...

test-race: $(HIGHS)
	go test -race -short ./highs ./separator ./internal/parallel

test-routes: dist
	scripts/test-routes.sh

lint: $(HIGHS) .deps/bin/golangci-lint-$(LINTER) .deps/linters/bin/ruff
	@unformatted=$$(gofmt -l $$(go list -f '{{.Dir}}' ./...)); [ -z "$$unformatted" ] || { echo "needs gofmt: $$unformatted"; exit 1; }
	go vet ./...
	.deps/bin/golangci-lint-$(LINTER) run
	cd python && ../.deps/linters/bin/ruff check . && ../.deps/linters/bin/ruff format --check . && ../.deps/linters/bin/mypy highs_vpc

install: stage
	mkdir -p "$(DESTDIR)$(PREFIX)"
	cp -RP --remove-destination $(STAGE)/. "$(DESTDIR)$(PREFIX)"

dist: stage
	rm -rf dist && mkdir dist
	tar -C build --owner 0 --group 0 -czf build/archive.tar.gz $(RELEASE) && mv build/archive.tar.gz dist/$(RELEASE).tar.gz
	scripts/build-wheel.sh $(STAGE) dist

stage: build/vpc build/lib/libvpc.so $(ENGINES)
	scripts/stage.sh $(STAGE)

clean:
	rm -rf bin build dist

bin/vpc: $(HIGHS)
	go build -o $@ ./cmd/vpc

# What is installed must not lead back to the checkout, so it is built through a
# highs.pc of its own. $(1) is the string ABI, and $(2) the libraries.
define go_build_with
mkdir -p build/lib build/pkgconfig/$(@F)
printf 'Name: HiGHS\nDescription: HiGHS\nVersion: 1\nCflags: -I%s -D_GLIBCXX_USE_CXX11_ABI=$(1)\nLibs: %s\n' \
	'$(PINNED_ROOT)/include/highs' '$(2)' >build/pkgconfig/$(@F)/highs.pc
PKG_CONFIG_PATH="$(CURDIR)/build/pkgconfig/$(@F)" CGO_CPPFLAGS="$$CGO_CPPFLAGS -DVPC_TARGET=$(subst .,_,$(subst -,_,$(@F)))" go build -trimpath -o $@
endef
PINNED_ROOT := $(subst $() ,\ ,$(CURDIR))/.deps/highs

build/vpc: $(PINNED_HIGHS)
	$(call go_build_with,0,-L$(PINNED_ROOT)/lib -lhighs) -ldflags '-s -r $$ORIGIN/../lib/highs-vpc' ./cmd/vpc

# An engine takes HiGHS's symbols from the program that it is loaded into.
$(ENGINES): build/lib/libvpc-engine-abi%.so: $(PINNED_HIGHS)
	$(call go_build_with,$*,) -buildmode=c-shared -ldflags -s ./cmd/libvpc

build/lib/libvpc.so: loader/loader.c loader/vpc.h internal/version/version.go $(PINNED_HIGHS)
	mkdir -p build/lib
	$(CC) -O2 -Wall -Wextra -Wno-cast-function-type -fexceptions -fPIC -shared -Wl,-soname,libvpc.so \
		-DVPC_VERSION=$(VERSION) -I.deps/highs/include/highs -o $@ $< -ldl -lpthread

$(PINNED_HIGHS):
	scripts/install-highs.sh .deps/highs

.deps/bin/golangci-lint-$(LINTER):
	GOBIN="$(CURDIR)/.deps/bin" go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINTER)
	mv .deps/bin/golangci-lint $@

.deps/linters/bin/ruff:
	python3 -m venv .deps/linters
	.deps/linters/bin/pip install --quiet --disable-pip-version-check mypy ruff
