#!/usr/bin/env bash
set -euo pipefail

gmap=$PREFIX/bin/gmap
go build -trimpath -ldflags='-s -w' -o "$gmap" ./cmd/gmap
go-licenses save ./cmd/gmap --save_path library-licenses --ignore "$(go list -m)"
cp "$RECIPE_DIR/pre-link.sh" "$PREFIX/bin/.$PKG_NAME-pre-link.sh"

cd "$PREFIX"
mkdir -p share/{bash-completion/completions,zsh/site-functions,fish/vendor_completions.d} "share/doc/$PKG_NAME/testdata"
"$gmap" completion bash >share/bash-completion/completions/gmap
"$gmap" completion zsh >share/zsh/site-functions/_gmap
"$gmap" completion fish >share/fish/vendor_completions.d/gmap.fish
# Not in bin/, where they would collide with the packages bowtie and bwa.
mkdir -p "libexec/$PKG_NAME"{,-bwa}
for link in bowtie{,-build,-inspect}; do
	ln -s ../../bin/gmap "libexec/$PKG_NAME/$link"
done
# In a folder of their own, so that a PATH that has bowtie's does not hide the real bwa too.
for link in bwa{,-mem2}; do
	ln -s ../../bin/gmap "libexec/$PKG_NAME-bwa/$link"
done
cp -R "$SRC_DIR"/{README.md,docs} "share/doc/$PKG_NAME/"
cp "$SRC_DIR"/testdata/*.f[aq] "share/doc/$PKG_NAME/testdata/"
