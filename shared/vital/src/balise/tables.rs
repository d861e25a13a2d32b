//! The tables that shaping works from. All but the first are worked out by the Rust compiler.

#![expect(
    clippy::arithmetic_side_effects,
    clippy::indexing_slicing,
    reason = "this runs while compiling, where a fault stops the build"
)]

/// The lower half of the substitution words (SUBSET-036, annex B2). The upper half mirrors it.
#[rustfmt::skip]
const LOWER_WORDS: [u16; 512] = [
    0o0101, 0o0102, 0o0103, 0o0104, 0o0105, 0o0106, 0o0107, 0o0110, 0o0111, 0o0112, 0o0113, 0o0114,
    0o0115, 0o0116, 0o0117, 0o0120, 0o0121, 0o0122, 0o0123, 0o0124, 0o0125, 0o0126, 0o0127, 0o0130,
    0o0131, 0o0132, 0o0133, 0o0134, 0o0135, 0o0141, 0o0142, 0o0143, 0o0144, 0o0145, 0o0146, 0o0147,
    0o0150, 0o0151, 0o0152, 0o0153, 0o0154, 0o0155, 0o0156, 0o0157, 0o0160, 0o0161, 0o0162, 0o0163,
    0o0164, 0o0165, 0o0166, 0o0167, 0o0170, 0o0171, 0o0172, 0o0173, 0o0174, 0o0175, 0o0176, 0o0201,
    0o0206, 0o0211, 0o0214, 0o0216, 0o0217, 0o0220, 0o0222, 0o0223, 0o0224, 0o0225, 0o0226, 0o0231,
    0o0233, 0o0244, 0o0245, 0o0246, 0o0253, 0o0257, 0o0260, 0o0261, 0o0272, 0o0273, 0o0274, 0o0275,
    0o0276, 0o0301, 0o0303, 0o0315, 0o0317, 0o0320, 0o0321, 0o0332, 0o0334, 0o0341, 0o0342, 0o0343,
    0o0344, 0o0346, 0o0352, 0o0353, 0o0357, 0o0360, 0o0374, 0o0376, 0o0401, 0o0403, 0o0404, 0o0405,
    0o0406, 0o0407, 0o0410, 0o0411, 0o0412, 0o0413, 0o0416, 0o0417, 0o0420, 0o0424, 0o0425, 0o0426,
    0o0427, 0o0432, 0o0433, 0o0442, 0o0443, 0o0445, 0o0456, 0o0457, 0o0460, 0o0461, 0o0464, 0o0465,
    0o0470, 0o0471, 0o0472, 0o0474, 0o0475, 0o0476, 0o0501, 0o0502, 0o0503, 0o0504, 0o0505, 0o0506,
    0o0507, 0o0516, 0o0517, 0o0520, 0o0521, 0o0522, 0o0523, 0o0524, 0o0525, 0o0530, 0o0531, 0o0532,
    0o0533, 0o0534, 0o0535, 0o0544, 0o0545, 0o0546, 0o0547, 0o0550, 0o0551, 0o0552, 0o0553, 0o0554,
    0o0555, 0o0556, 0o0557, 0o0560, 0o0561, 0o0562, 0o0563, 0o0571, 0o0573, 0o0576, 0o0601, 0o0602,
    0o0604, 0o0605, 0o0610, 0o0611, 0o0612, 0o0613, 0o0614, 0o0615, 0o0616, 0o0617, 0o0620, 0o0621,
    0o0622, 0o0623, 0o0624, 0o0625, 0o0626, 0o0627, 0o0630, 0o0634, 0o0635, 0o0644, 0o0645, 0o0646,
    0o0647, 0o0650, 0o0651, 0o0652, 0o0653, 0o0654, 0o0655, 0o0656, 0o0657, 0o0660, 0o0661, 0o0662,
    0o0663, 0o0666, 0o0667, 0o0672, 0o0674, 0o0675, 0o0676, 0o0701, 0o0712, 0o0713, 0o0716, 0o0717,
    0o0720, 0o0721, 0o0722, 0o0723, 0o0730, 0o0731, 0o0732, 0o0733, 0o0734, 0o0735, 0o0742, 0o0743,
    0o0744, 0o0745, 0o0746, 0o0747, 0o0750, 0o0751, 0o0752, 0o0753, 0o0754, 0o0755, 0o0756, 0o0757,
    0o0760, 0o0761, 0o0764, 0o0765, 0o0766, 0o0767, 0o0772, 0o0773, 0o0776, 0o1001, 0o1004, 0o1005,
    0o1016, 0o1017, 0o1020, 0o1021, 0o1022, 0o1023, 0o1024, 0o1025, 0o1030, 0o1031, 0o1032, 0o1033,
    0o1034, 0o1035, 0o1043, 0o1044, 0o1045, 0o1046, 0o1047, 0o1054, 0o1057, 0o1060, 0o1061, 0o1062,
    0o1075, 0o1076, 0o1101, 0o1102, 0o1103, 0o1110, 0o1114, 0o1115, 0o1116, 0o1117, 0o1120, 0o1121,
    0o1122, 0o1123, 0o1124, 0o1125, 0o1126, 0o1127, 0o1130, 0o1131, 0o1132, 0o1133, 0o1142, 0o1143,
    0o1144, 0o1145, 0o1146, 0o1147, 0o1151, 0o1152, 0o1153, 0o1154, 0o1155, 0o1156, 0o1157, 0o1160,
    0o1164, 0o1166, 0o1167, 0o1176, 0o1201, 0o1214, 0o1217, 0o1220, 0o1221, 0o1222, 0o1223, 0o1224,
    0o1225, 0o1226, 0o1227, 0o1230, 0o1231, 0o1232, 0o1233, 0o1243, 0o1244, 0o1245, 0o1253, 0o1254,
    0o1255, 0o1256, 0o1257, 0o1260, 0o1261, 0o1272, 0o1273, 0o1274, 0o1275, 0o1276, 0o1301, 0o1302,
    0o1303, 0o1305, 0o1306, 0o1307, 0o1317, 0o1320, 0o1321, 0o1332, 0o1334, 0o1335, 0o1342, 0o1343,
    0o1344, 0o1345, 0o1350, 0o1351, 0o1352, 0o1353, 0o1355, 0o1356, 0o1357, 0o1360, 0o1361, 0o1364,
    0o1365, 0o1370, 0o1371, 0o1372, 0o1373, 0o1374, 0o1376, 0o1401, 0o1403, 0o1406, 0o1407, 0o1414,
    0o1415, 0o1416, 0o1417, 0o1420, 0o1424, 0o1425, 0o1431, 0o1433, 0o1434, 0o1435, 0o1443, 0o1445,
    0o1456, 0o1457, 0o1460, 0o1462, 0o1474, 0o1475, 0o1476, 0o1501, 0o1502, 0o1503, 0o1504, 0o1505,
    0o1516, 0o1517, 0o1520, 0o1524, 0o1532, 0o1533, 0o1544, 0o1546, 0o1550, 0o1551, 0o1552, 0o1553,
    0o1554, 0o1557, 0o1560, 0o1561, 0o1562, 0o1563, 0o1566, 0o1567, 0o1576, 0o1601, 0o1603, 0o1604,
    0o1605, 0o1606, 0o1607, 0o1610, 0o1611, 0o1612, 0o1613, 0o1614, 0o1615, 0o1616, 0o1617, 0o1620,
    0o1621, 0o1622, 0o1623, 0o1624, 0o1625, 0o1626, 0o1630, 0o1631, 0o1632, 0o1633, 0o1635, 0o1643,
    0o1644, 0o1645, 0o1650, 0o1651, 0o1652, 0o1653, 0o1654, 0o1655, 0o1656, 0o1657, 0o1660, 0o1661,
    0o1672, 0o1674, 0o1675, 0o1676, 0o1701, 0o1720, 0o1744, 0o1745, 0o1746, 0o1747, 0o1750, 0o1751,
    0o1752, 0o1753, 0o1754, 0o1755, 0o1756, 0o1757, 0o1760, 0o1761, 0o1762, 0o1763, 0o1764, 0o1765,
    0o1766, 0o1767, 0o1770, 0o1771, 0o1772, 0o1773, 0o1774, 0o1775,
];

/// The 11-bit word for each 10-bit block, rising.
pub static WORDS: [u16; 1024] = {
    let (mut words, mut at) = ([0; 1024], 0);
    while at < 512 {
        (words[at], words[1023 - at]) = (LOWER_WORDS[at], 2047 - LOWER_WORDS[at]);
        at += 1;
    }
    words
};

/// Whether each 11-bit word is a substitution word.
pub static IS_VALID: [bool; 2048] = {
    let (mut is_valid, mut at) = ([false; 2048], 0);
    while at < 1024 {
        is_valid[WORDS[at] as usize] = true;
        at += 1;
    }
    is_valid
};

pub const FEEDBACK: u32 = 0xEA00_0001;

/// Ten steps of the scrambler at once. For the top ten bits of its register XOR a block: the
/// scrambled block, and what is fed back.
pub static SCRAMBLER: [(u16, u32); 1024] = {
    let (mut table, mut at) = ([(0, 0); 1024], 0);
    while at < 1024 {
        let (mut register, mut block, mut step) = ((at as u32) << 22, 0, 0);
        while step < 10 {
            let bit = register >> 31;
            (register, block) = (register << 1 ^ (bit * FEEDBACK), block << 1 | bit as u16);
            step += 1;
        }
        table[at] = (block, register);
        at += 1;
    }
    table
};

/// The check polynomials of one length of telegram.
#[derive(Debug)]
pub struct Code {
    pub g: u128,
    /// For each 6-bit number: its products with x⁸⁵ and with x⁹¹, modulo f·g.
    pub carries: [[u128; 64]; 2],
    /// For each of the five last words, by its value at an esb that 8 divides: a bit for that esb
    /// and each of the next seven, set where the word is valid.
    pub sieves: [[u8; 2048]; 5],
}

pub static LONG: Code = Code::new(0xB88_739A_7A2E_D523_BA13, 0x3E_C171_890C_6F72_C063_B091);
pub static SHORT: Code = Code::new(0x9F7_90C2_FEF7_CA4A_3C4B, 0x2B_B94D_8775_7959_021B_6D65);

impl Code {
    const fn new(g: u128, fg: u128) -> Self {
        let (mut carries, mut at) = ([[0; 64]; 2], 0);
        while at < 128 {
            let (mut rest, mut bit) = ((at as u128 % 64) << (85 + 6 * (at / 64)), 97);
            while bit >= 85 {
                rest ^= (rest >> bit & 1) * (fg << (bit - 85));
                bit -= 1;
            }
            carries[at / 64][at % 64] = rest;
            at += 1;
        }
        let (mut sieves, mut at) = ([[0; 2048]; 5], 0);
        while at < 5 * 2048 * 8 {
            let (word, value, low) = (at / 8 / 2048, at / 8 % 2048, at % 8);
            let changed = value ^ ((carries[0][low] >> (11 * word)) as usize % 2048);
            sieves[word][value] |= (IS_VALID[changed] as u8) << low;
            at += 1;
        }
        Self { g, carries, sieves }
    }
}
