# SPDX-License-Identifier: GPL-2.0-only
graphics.uses := lib
graphics.needs := fontconfig freetype2 libdrm libpng m dl
graphics.wants := gif libjpeg libqrencode libunibreak libwebp libwebpdemux netpbm raqm

# The makers of these ship no file for pkg-config, so a header shows that they are there.
dl.header := dlfcn.h
gif.header := gif_lib.h
m.header := math.h
netpbm.header := netpbm/pam.h
