// Every command of every device, against signatures and an encoder that are this test's own.
#include <set>

#include "backends/bytecode/command.h"
#include "backends/bytecode/disassemble.h"
#include "support/text.h"
#include "tests/helpers/testing.h"

namespace edipc::test {
namespace {

// b byte, w word, p point, t text, d counted bytes, c counted coordinates, h terminal text,
// i image, g glyph.
constexpr std::string_view kTft =
    "TS TR TA TE TV TJ TQ TI DL DS DI UR MW MR YN YP Y@ SV SJ SI A@:;"
    "TC DO DF ZF ZJ ZW GM UW UX UT WW WX WT WN WP WL BM BE BB BN BS BF BW IN IS IF IW MN MT MP MB "
    "MX MC MV MK MS VA VD "
    "VR VS VT YH YZ YL YB Y+ YR YA YI YS X KA ST AR AF AW AB A+ AA AI AS AQ AN AX AG:b;"
    "FT FD FZ FG FM FU FW FX FI FA TP ZZ ZY GZ RE UZ WZ WY WC WF WM BA BD BZ BY IA ID IZ IY MG MZ "
    "VM VB V+ VF VW YW YX "
    "AE AZ AY AO AP AL:bb;FR FB FV ML MU ME MA MJ VZ VY YM YD YE:bbb;FP FC AC VK:bbbb;TW "
    "MD:bbbbb;FE:bbbbbb;"
    "GW GP GS:p;GR GD RL RS RI RR UH AH:pp;RF RM RO:ppb;RC:ppp;UI AV:pb;WI:pbb;UL:pi;ZL ZC "
    "ZR:pt;ZB:ppbt;ZT:h;GX GY:bc;"
    "WD:bpbbb;BR BL BO BU:bppbbb;BX IX:bpt;IP:bpbbbb;V@:bw;VE:bt;VG:bp;SB:d;AT AK:ppbbt;AU "
    "AJ:pbbt;AD:ppbb";
constexpr std::string_view kTft70 = ";FF FY KE KO:bb;KF:bbbb;FK FS:bbbbbb;KL KB:bt;KP:ppb";
constexpr std::string_view kClassic =
    ";UI AV:pb;UL:pi;ZL ZC ZR:pt;ZT:h;ND:pbt;BR BL BO BU:bppbbbb;AT AK:ppbbt;AU "
    "AJ:pbbbt;AM:ppbbbt;MD:bbbbb;SB:d;"
    "TS TR TA TE DL DI DS DA DE CB CR NN NP NS NA SV @:;"
    "TC ZF ZY ZW UW QZ BZ BS NF NY NW NT NM MN MT MM MS X YS YL AB AE AI AS AN AX AR AQ AA AF AY "
    "AW:b;"
    "TP ZZ GZ UZ BA BD NZ MG MZ YW AP AL AZ:bb;ME MA MJ:bbb;GW GP CK:p;GR GD RL RI RS QL QI CS "
    "AH:pp;RM RO RT AD:ppb";
constexpr std::string_view kMonochrome = ";TV SI:;ZV ZB GV UV UB KA YH AG:b;UC:p;UH:pp;RR QM:ppb";
constexpr std::string_view kEdip320 = "MW MR:;ZM GM UX UM MK PD AO:b;ML MU:bbb;TW:bbbbb";
constexpr std::string_view kEdip128 =
    "DC DN TJ TI Y@ SJ:;DO DK DG GB ZJ MP MB YZ YR YA YI YM:b;PD:bb;YD YE:bbb;QR QE:pp;QP:ppb";
constexpr std::string_view kKit =
    "TN TI TX UH PI PD:;TM TZ TF TY DF DU GM ZM UM UA UP UT CN CP QF MP MB MX MV MC YR YA YI PS VA "
    "VD VB VS VT:b;"
    "FT FD FG FZ FU FA TD QE IR ER VF VM VW:bb;FO FB FN FV ML MU YM VZ:bbb;FR FE FP QR VK:bbbb;QO "
    "QS:pp;RF TW:ppb;"
    "VR VL VO VU:bbppbbbb;AC AG:bbbbt;LB LD:d;IW EW:bd;V@ VE:bt;VG:bp";
constexpr std::string_view kGe120 =
    "DL DI DS DR:;V K DY:b;TR Y:bb;F:bbb;P W:p;A:pb;G R L I S:pp;M O:ppb;Z:pt;U:pi;E:bg";

struct Model {
  std::string name;
  std::string signatures;
  bool wide = true;
};

std::vector<Model> models() {
  const auto join = [](auto... parts) { return (std::string(parts) + ...); };
  std::string without_do(kTft);
  without_do.erase(without_do.find("DO "), 3);
  return {{"eDIPTFT32-A", without_do},
          {"eDIPTFT43-A", join(kTft)},
          {"eDIPTFT57-A", join(kTft)},
          {"eDIPTFT70-A", join(kTft, kTft70)},
          {"eDIP320-8", join(kEdip320, kClassic, kMonochrome)},
          {"eDIP240-7", join("DC DN:", kClassic, kMonochrome), false},
          {"eDIP160-7", join(kEdip128, kClassic, kMonochrome), false},
          {"eDIP128-6", join(kEdip128, kClassic, kMonochrome), false},
          {"KIT320F-8", join(kKit, kClassic)},
          {"GE120-5NV24", join(kGe120), false}};
}

/// A line of source and its bytes.
std::pair<std::string, Bytes> example(const Model& model, std::string_view letters,
                                      std::string_view types) {
  std::string line = "#" + std::string(letters) + ' ';
  Bytes bytes = to_bytes((model.name.starts_with("GE") ? "" : "\x1B") + std::string(letters));
  int next = 0;
  const auto number = [&](bool wide) {
    ++next;
    line += std::to_string(wide ? next * 257 + 256 : next) + ',';
    append(bytes, wide ? Bytes{static_cast<std::uint8_t>(next), static_cast<std::uint8_t>(next + 1)}
                       : Bytes{static_cast<std::uint8_t>(next)});
  };
  for (const char type : types) {
    if (type == 'c' || type == 'd') bytes.push_back(2);
    if (type == 'b' || type == 'w') {
      number(type == 'w');
    } else if (type == 'p' || type == 'c') {
      number(model.wide);
      number(model.wide);
    } else {
      line += "\"ab\",";
      append(bytes, hex(type == 't' ? "'ab' 0" : "'ab'"));
    }
  }
  line.pop_back();
  return {line, bytes};
}

void check_command(const Model& model, std::string_view letters, std::string_view types) {
  const auto [line, expected] = example(model, letters, types);
  const CompileOptions for_host{.stores_macros = [](const Device&) { return false; }};
  EXPECT_EQ(to_hex(bytes_of(compile_text(model.name + "\nMacro: 1\n" + line, "/", for_host))),
            to_hex(expected))
      << model.name << line;
  if (types.find_first_of("ig") != std::string_view::npos) return;
  EXPECT_THAT(disassemble(require_device(model.name), expected), ElementsAre(line)) << model.name;
}

TEST(Signatures, EveryCommandEncodesAndDecodesAndThereAreNoOthers) {
  for (const Model& model : models()) {
    std::set<std::string_view> listed;
    for (const std::string_view group : split(model.signatures, ';')) {
      for (const std::string_view letters : split(split(group, ':')[0], ' ')) {
        check_command(model, letters, split(group, ':')[1]);
        listed.insert(letters);
      }
    }
    for (const auto& [letters, spec] : require_device(model.name).commands) {
      EXPECT_TRUE(listed.contains(letters)) << model.name << " #" << letters;
      EXPECT_THAT(spec->summary, Not(IsEmpty()));
    }
  }
  EXPECT_EQ(models().size(), all_devices().size());
}

TEST(Signatures, TheDataSheetsByteExamples) {
  const std::vector<std::array<const char*, 3>> examples = {
      {"eDIPTFT43-A", "#DL\n#GD 0,0,479,271", "1B 44 4C 1B 47 44 00 00 00 00 DF 01 0F 01"},
      {"eDIPTFT32-A", "#DL\n#GD 0,0,319,239", "1B 44 4C 1B 47 44 00 00 00 00 3F 01 EF 00"},
      {"eDIPTFT32-A", "#TA\n#DF 2\n#FZ 8,0\n#ZF 1\n#ZL 12,10,\"Font\"",
       "1B 54 41 1B 44 46 02 1B 46 5A 08 00 1B 5A 46 01 1B 5A 4C 0C 00 0A 00 'Font' 00"},
      // The eDIP320's sheet prints this one, which is the eDIP240's.
      {"eDIP240-7", "#DL\n#GD 0,0,239,127", "1B 44 4C 1B 47 44 00 00 EF 7F"},
      {"KIT320F-8", "#ZL 117,32,\"Test\"", "1B 5A 4C 75 00 20 00 54 65 73 74 00"},
      {"GE120", "#R 0,0,20,15\n#Z 7,3,\"Test\"", "52 00 00 14 0F 5A 07 03 54 65 73 74 00"},
      {"GE120", "#A 19,2,'E'\n#DI\n#F 2,3,4\n#G 3,20,40,6",
       "41 13 02 45 44 49 46 02 03 04 47 03 14 28 06"},
      {"GE120", "#E 3,4,2,$7F,2,4,0\n#I 0,0,23,27\n#K 20",
       "45 03 04 02 7F 02 04 00 49 00 00 17 1B 4B 14"},
      {"GE120", "#DS\n#L 6,4,40,25\n#M 5,1,45,26,7\n#O 2,5,18,30,2",
       "44 53 4C 06 04 28 19 4D 05 01 2D 1A 07 4F 02 05 12 1E 02"},
      {"GE120", "#P 13,17\n#S 9,5,22,22\n#TR 3,3\n#V 3\n#W 22,27\n#Y 2,1",
       "50 0D 11 53 09 05 16 16 54 52 03 03 56 03 57 16 1B 59 02 01"},
      {"GE120", "#U 9,4,12,12,{F0FCFEFEF7BFBFF7FEFEFCF0 000307060D0D0D0D06070300}",
       "55 09 04 0C 0C F0 FC FE FE F7 BF BF F7 FE FE FC F0 00 03 07 06 0D 0D 0D 0D 06 07 03 00"},
  };
  for (const auto& [model, source, bytes] : examples) {
    EXPECT_EQ(bytes_of(compile_text(std::string(model) + "\nMacro: 1\n" + source)), hex(bytes))
        << source;
  }
}

}  // namespace
}  // namespace edipc::test
