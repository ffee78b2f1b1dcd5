#!/bin/bash
# Installs edipc into a scratch folder and uses it from outside the checkout.
# Usage: installed.sh deb|git BUILD_FOLDER
set -euo pipefail
root=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'jobs -p | xargs -r kill; rm -rf "$scratch"' EXIT
cd "$scratch"

from_deb() {
  cpack --config "$1/CPackConfig.cmake" -B packages
  depends=$(dpkg-deb --field packages/*.deb Depends)
  for library in libfreetype6 libpng16 libjpeg libgif libfontconfig libcpp-httplib; do
    [[ $depends == *$library* ]]
  done
  dpkg-deb --extract packages/*.deb .
}

from_git() {
  mkdir origin
  tar -C "$root" --exclude='./build*' --exclude=./dist --exclude=node_modules --exclude=.git -c . | tar -C origin -x
  git -C origin init -q
  git -C origin add .
  git -C origin -c user.name=test -c user.email=test@example.test commit -qm "The tree under test"
  git clone -q "file://$scratch/origin" clone
  cmake -S clone --preset default
  cmake --build clone/build
  cmake --install clone/build --prefix usr
  rm -rf origin clone
}

"from_$1" "$2"
PATH=$scratch/usr/bin:$PATH
compgen -G 'usr/share/man/man1/edipc.1*'
test -s usr/share/bash-completion/completions/edipc

edipc init starter
edipc build starter/project.kmc
edipc preview starter/project.kmc -o screen.png
file screen.png | grep '480 x 272'
edipc simulate --pty display --web >started &
until grep -q http started; do kill -0 $! && sleep 0.1 || exit; done
edipc flash starter/project.DF --port display | grep ': verified'

cp -r usr/share/doc/edipc/samples .
cmake -G Ninja -S samples/cmake_project -B images -DCMAKE_PREFIX_PATH="$scratch/usr"
images_built() { ninja -C images | grep -c 'Building the display image' || true; }
[[ $(images_built) == 2 && $(images_built) == 0 ]]
touch samples/timer/clock.png samples/keypad/keypad.uitest
[[ $(images_built) == 0 ]]
touch samples/keypad/keypad.kmc
[[ $(images_built) == 2 && $(images_built) == 0 ]]

# One run brings the host program, the image and new files into step.
mkdir -p panel/art
cp samples/timer/clock.png panel/art/1.png
printf 'eDIPTFT43-A\nStart = 1\nAnimation: 1 <art\\?.png>\nMacro: Start\n#DL\n' >panel/panel.kmc
printf '#include <cstdio>\n#include "panel.h"\nint main() { std::printf("%%d", PANEL_START); }\n' >panel/host.cpp
cat >panel/driven.cpp <<'END'
#include "panel_host.h"
int main() {
  edip_display display;
  const edip_port port = edip_uart_port(nullptr, nullptr, nullptr);
  panel_init(&display, &port);
  return PANEL_START;
}
END
cat >panel/CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.21)
project(host CXX)
find_package(edipc REQUIRED)
edipc_add_image(panel SOURCE panel.kmc HEADER panel.h HOST)
add_executable(host host.cpp)
target_link_libraries(host PRIVATE panel_header)
add_executable(driven driven.cpp)
target_link_libraries(driven PRIVATE panel_host)
END
rm -r images
cmake -G Ninja -S panel -B images -DCMAKE_PREFIX_PATH="$scratch/usr"
[[ $(images_built) == 1 && $(images/host) == 1 ]]
sed -i 's/Start = 1/Start = 2/' panel/panel.kmc
[[ $(images_built) == 1 && $(images/host) == 2 && $(images_built) == 0 ]]
[[ $(images/driven || echo $?) == 2 ]]
cp panel/art/1.png panel/art/2.png
[[ $(images_built) == 1 && $(images_built) == 0 ]]
echo '{"format": 1, "confirmed": {"Macro": 15}}' >panel/edipc-layout.json
[[ $(images_built) == 1 && $(images_built) == 0 ]]
