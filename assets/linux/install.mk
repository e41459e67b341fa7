# make install, and make uninstall. PREFIX is where Retescope will live, and DESTDIR a folder to stage it in.
# This is the Makefile of the Linux archive, and a part of the project's own.

PREFIX ?= /usr/local

ID := io.github.retescope
PROGRAM ?= usr/local/bin/retescope
ICON ?= usr/local/share/pixmaps/$(ID).png
ENTRY ?= usr/local/share/applications/$(ID).desktop
TYPES ?= usr/local/share/mime/packages/$(ID).xml
NOTICES := $(wildcard THIRD-PARTY.txt)

# Not every shell expands the tilde in PREFIX=~/.local.
home := $(if $(filter ~/%,$(firstword $(PREFIX))),$(HOME)$(subst ~/,/,$(PREFIX)),$(PREFIX))
share := $(DESTDIR)$(home)/share

.PHONY: usage install uninstall

usage:
	@echo 'For all users: sudo make install'
	@echo 'For yourself:  make install PREFIX=~/.local'

install: $(PROGRAM)
	install -Dm755 $(PROGRAM) "$(DESTDIR)$(home)/bin/retescope"
	install -Dm644 $(ICON) "$(share)/icons/hicolor/512x512/apps/$(ID).png"
	install -Dm644 $(TYPES) "$(share)/mime/packages/$(ID).xml"
	sed 's|^Exec=retescope|Exec="$(home)/bin/retescope"|' $(ENTRY) | install -Dm644 /dev/stdin "$(share)/applications/$(ID).desktop"
	$(if $(NOTICES),install -Dm644 $(NOTICES) "$(share)/doc/retescope/THIRD-PARTY.txt")
	@$(refresh)

uninstall:
	rm -f "$(DESTDIR)$(home)/bin/retescope" "$(share)/icons/hicolor/512x512/apps/$(ID).png" \
		"$(share)/mime/packages/$(ID).xml" "$(share)/applications/$(ID).desktop" "$(share)/doc/retescope/THIRD-PARTY.txt"
	@[ ! -d "$(share)/doc/retescope" ] || rmdir "$(share)/doc/retescope"
	@$(refresh)

# Tells the desktop, where it has these tools. A staged tree is left to its package manager.
refresh = $(if $(DESTDIR),,\
	tell() { if command -v $$1 >/dev/null && [ -d "$$2" ]; then "$$@"; fi; }; \
	tell update-mime-database "$(share)/mime"; tell update-desktop-database "$(share)/applications"; \
	tell touch "$(share)/icons/hicolor")
