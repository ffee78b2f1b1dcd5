# cmake -G Ninja -B build -DCMAKE_PREFIX_PATH=<where edipc is installed> && ninja -C build
cmake_minimum_required(VERSION 3.21)
project(keypad_displays NONE)

find_package(edipc REQUIRED)

# One source, and an image for each market.
edipc_add_image(keypad_english SOURCE ../keypad/keypad.kmc WERROR)
edipc_add_image(keypad_russian SOURCE ../keypad/keypad.kmc DEFINES RUSSIAN OPTIMIZE WERROR)
