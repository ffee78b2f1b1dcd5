#!/bin/bash
# Measures the protocol, the poll and one field on a Cortex-M0, and holds them to their limits.
# shellcheck source=tests/host/common.sh
source "$(dirname "$0")/common.sh"
skip_without arm-none-eabi-gcc

write_driver programs/meter.kmc
target=(-mcpu=cortex-m0 -mthumb -Os -ffreestanding)
arm-none-eabi-gcc "${target[@]}" "${strict[@]}" -ffunction-sections -fdata-sections \
  -fcallgraph-info=su -c "$here/programs/smallest.c" driver/*.c
# Without a C library, so that a call of the heap or of printf would not link.
arm-none-eabi-gcc "${target[@]}" -nostdlib -Wl,--gc-sections,--entry=run ./*.o -lgcc -o smallest.elf
read -r code data zeroed _ < <(arm-none-eabi-size smallest.elf | tail -1)
caller=$(arm-none-eabi-nm --print-size --radix=d smallest.elf | awk '$4 == "run" { print $2 + 0 }')
code=$((code - caller))
read -r _ own_data own_zeroed _ < <(arm-none-eabi-size --totals edip_*.o | tail -1)

# The deepest chain of calls. Only write_packet and edip_deliver call a producer, through a pointer:
# the field's for its own packets, else produce_bytes. Other pointers reach the firmware's port.
stack=$(awk -F'"' '
  function name(title) { sub(/.*:/, "", title); return title }
  function depth(caller, producer,    count, callees, i, below, deepest) {
    if (caller == "edip_deliver") producer = "produce_text"
    if (caller ~ /^(begin_call|edip_address|make_contact|edip_fetch)/) producer = "produce_bytes"
    count = split(calls[caller], callees, " ")
    if (caller ~ /^(write_packet|edip_deliver)/) callees[++count] = producer
    for (i = 1; i <= count; ++i) {
      below = depth(callees[i], producer)
      if (below > deepest) deepest = below
    }
    return frame[caller] + deepest
  }
  /^node/ && match($4, /[0-9]+ bytes/) { frame[name($2)] = substr($4, RSTART) + 0 }
  /^edge/ { calls[name($2)] = calls[name($2)] " " name($4) }
  END { print depth("run") - frame["run"] }
' smallest.ci edip_protocol.ci edip_events.ci edip_field.ci)

echo "$code bytes of code and tables, $((data + zeroed)) of state, $stack of stack"
[[ $((own_data + own_zeroed)) == 0 ]]
[[ $code -le 2500 ]]
[[ $stack -gt 100 && $((data + zeroed + stack)) -le 350 ]]
