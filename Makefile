# HiGHS comes from .deps unless PKG_CONFIG_PATH already leads to a highs.pc.
DEPS := $(CURDIR)/.deps
export PKG_CONFIG ?= $(if $(shell command -v pkg-config),pkg-config,$(CURDIR)/scripts/pkg-config.sh)
OWN_HIGHS := $(wildcard $(addsuffix /highs.pc,$(subst :, ,$(PKG_CONFIG_PATH))))
PINNED_HIGHS := .deps/highs/lib/pkgconfig/highs.pc
ifeq ($(OWN_HIGHS),)
export PKG_CONFIG_PATH := $(DEPS)/highs/lib/pkgconfig
HIGHS := $(PINNED_HIGHS)
endif

# Go's build cache does not notice that pkg-config's answer has changed.
export CGO_CPPFLAGS += -DVPC_HIGHS_LOCATION=$(firstword $(shell echo '$(PKG_CONFIG_PATH)' | cksum))
export CGO_ENABLED := 1

.PHONY: build run test clean

build: $(HIGHS)
	go build -o bin/vpc ./cmd/vpc

run: build
	bin/vpc $(if $(MODEL),solve "$(MODEL)",demo)

test: build
	go test ./...

clean:
	rm -rf bin build dist

$(PINNED_HIGHS):
	scripts/install-highs.sh .deps/highs
