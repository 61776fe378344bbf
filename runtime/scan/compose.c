/* Canonical composition, so that a scanner reads decomposed accents without a Unicode library.
 * The pairs are the primary composites of the Basic Multilingual Plane, from the Unicode
 * Character Database 14.0.0. */
#include "scan/unicode.h"

/* Sorted by mark. In `pairs`, each base is followed by what the mark makes of it. */
static const struct {
    uint16_t mark;
    const uint_least16_t *pairs;
} compositions[] = {
    {0x0300, u"AÀEÈIÌOÒUÙaàeèiìoòuùÜǛüǜNǸnǹЕЀИЍеѐиѝĒḔēḕŌṐōṑWẀwẁÂẦâầĂẰăằÊỀêềÔỒôồƠỜơờƯỪưừYỲyỳ"
             u"ἀἂἁἃἈἊἉἋἐἒἑἓἘἚἙἛἠἢἡἣἨἪἩἫἰἲἱἳἸἺἹἻὀὂὁὃὈὊὉὋὐὒὑὓὙὛὠὢὡὣὨὪὩὫαὰεὲηὴιὶοὸυὺωὼΑᾺ"
             u"Ε\u1FC8Η\u1FCA\u1FBF\u1FCDϊ\u1FD2Ι\u1FDA\u1FFE\u1FDDϋ\u1FE2Υ\u1FEA"
             u"\u00A8\u1FEDΟ\u1FF8Ω\u1FFA"},
    {0x0301, u"AÁEÉIÍOÓUÚYÝaáeéiíoóuúyýCĆcćLĹlĺNŃnńRŔrŕSŚsśZŹzźÜǗüǘGǴgǵÅǺåǻÆǼæǽØǾøǿ"
             u"\u00A8\u0385ΑΆΕΈΗΉΙΊΟΌΥΎΩΏϊΐαάεέηήιίϋΰοόυύωώϒϓГЃКЌгѓкќÇḈçḉĒḖēḗÏḮïḯKḰkḱMḾmḿÕṌ"
             u"õṍŌṒōṓPṔpṕŨṸũṹWẂwẃÂẤâấĂẮăắÊẾêếÔỐôốƠỚơớƯỨưứἀἄἁἅἈἌἉἍἐἔἑἕἘἜἙἝἠἤἡἥἨἬἩἭἰἴἱἵἸἼἹἽὀὄ"
             u"ὁὅὈὌὉὍὐὔὑὕὙὝὠὤὡὥὨὬὩὭ\u1FBF\u1FCE\u1FFE\u1FDE"},
    {0x0302, u"AÂEÊIÎOÔUÛaâeêiîoôuûCĈcĉGĜgĝHĤhĥJĴjĵSŜsŝWŴwŵYŶyŷZẐzẑẠẬạậẸỆẹệỌỘọộ"},
    {0x0303, u"AÃNÑOÕaãnñoõIĨiĩUŨuũVṼvṽÂẪâẫĂẴăẵEẼeẽÊỄêễÔỖôỗƠỠơỡƯỮưữYỸyỹ"},
    {0x0304, u"AĀaāEĒeēIĪiīOŌoōUŪuūÜǕüǖÄǞäǟȦǠȧǡÆǢæǣǪǬǫǭÖȪöȫÕȬõȭȮȰȯȱYȲyȳИӢиӣУӮуӯGḠgḡḶḸḷḹṚṜṛṝ"
             u"αᾱΑᾹι\u1FD1Ι\u1FD9υ\u1FE1Υ\u1FE9"},
    {0x0306, u"AĂaăEĔeĕGĞgğIĬiĭOŎoŏUŬuŭУЎИЙийуўЖӁжӂАӐаӑЕӖеӗȨḜȩḝẠẶạặαᾰΑᾸι\u1FD0Ι\u1FD8"
             u"υ\u1FE0Υ\u1FE8"},
    {0x0307, u"CĊcċEĖeėGĠgġIİZŻzżAȦaȧOȮoȯBḂbḃDḊdḋFḞfḟHḢhḣMṀmṁNṄnṅPṖpṗRṘrṙSṠsṡŚṤśṥŠṦšṧṢṨṣṩTṪ"
             u"tṫWẆwẇXẊxẋYẎyẏſẛ"},
    {0x0308, u"AÄEËIÏOÖUÜaäeëiïoöuüyÿYŸΙΪΥΫιϊυϋϒϔЕЁІЇеёіїАӒаӓӘӚәӛЖӜжӝЗӞзӟИӤиӥОӦоӧӨӪөӫЭӬэӭУӰ"
             u"уӱЧӴчӵЫӸыӹHḦhḧÕṎõṏŪṺūṻWẄwẅXẌxẍtẗ"},
    {0x0309, u"AẢaảÂẨâẩĂẲăẳEẺeẻÊỂêểIỈiỉOỎoỏÔỔôổƠỞơởUỦuủƯỬưửYỶyỷ"},
    {0x030A, u"AÅaåUŮuůwẘyẙ"},
    {0x030B, u"OŐoőUŰuűУӲуӳ"},
    {0x030C, u"CČcčDĎdďEĚeěLĽlľNŇnňRŘrřSŠsšTŤtťZŽzžAǍaǎIǏiǐOǑoǒUǓuǔÜǙüǚGǦgǧKǨkǩƷǮʒǯjǰHȞhȟ"},
    {0x030F, u"AȀaȁEȄeȅIȈiȉOȌoȍRȐrȑUȔuȕѴѶѵѷ"},
    {0x0311, u"AȂaȃEȆeȇIȊiȋOȎoȏRȒrȓUȖuȗ"},
    {0x0313, u"αἀΑἈεἐΕἘηἠΗἨιἰΙἸοὀΟὈυὐωὠΩὨρ\u1FE4"},
    {0x0314, u"αἁΑἉεἑΕἙηἡΗἩιἱΙἹοὁΟὉυὑΥὙωὡΩὩρ\u1FE5Ρ\u1FEC"},
    {0x031B, u"OƠoơUƯuư"},
    {0x0323, u"BḄbḅDḌdḍHḤhḥKḲkḳLḶlḷMṂmṃNṆnṇRṚrṛSṢsṣTṬtṭVṾvṿWẈwẉZẒzẓAẠaạEẸeẹIỊiịOỌoọƠỢơợUỤuụ"
             u"ƯỰưựYỴyỵ"},
    {0x0324, u"UṲuṳ"},
    {0x0325, u"AḀaḁ"},
    {0x0326, u"SȘsșTȚtț"},
    {0x0327, u"CÇcçGĢgģKĶkķLĻlļNŅnņRŖrŗSŞsşTŢtţEȨeȩDḐdḑHḨhḩ"},
    {0x0328, u"AĄaąEĘeęIĮiįUŲuųOǪoǫ"},
    {0x032D, u"DḒdḓEḘeḙLḼlḽNṊnṋTṰtṱUṶuṷ"},
    {0x032E, u"HḪhḫ"},
    {0x0330, u"EḚeḛIḬiḭUṴuṵ"},
    {0x0331, u"BḆbḇDḎdḏKḴkḵLḺlḻNṈnṉRṞrṟTṮtṯZẔzẕhẖ"},
    {0x0338, u"\u2190\u219A\u2192\u219B\u2194\u21AE\u21D0\u21CD\u21D4\u21CE\u21D2\u21CF"
             u"\u2203\u2204\u2208\u2209\u220B\u220C\u2223\u2224\u2225\u2226\u223C\u2241"
             u"\u2243\u2244\u2245\u2247\u2248\u2249=\u2260\u2261\u2262\u224D\u226D<\u226E"
             u">\u226F\u2264\u2270\u2265\u2271\u2272\u2274\u2273\u2275\u2276\u2278"
             u"\u2277\u2279\u227A\u2280\u227B\u2281\u2282\u2284\u2283\u2285\u2286\u2288"
             u"\u2287\u2289\u22A2\u22AC\u22A8\u22AD\u22A9\u22AE\u22AB\u22AF\u227C\u22E0"
             u"\u227D\u22E1\u2291\u22E2\u2292\u22E3\u22B2\u22EA\u22B3\u22EB\u22B4\u22EC"
             u"\u22B5\u22ED"},
    {0x0342, u"ἀἆἁἇἈἎἉἏἠἦἡἧἨἮἩἯἰἶἱἷἸἾἹἿὐὖὑὗὙὟὠὦὡὧὨὮὩὯαᾶ\u00A8\u1FC1η\u1FC6\u1FBF\u1FCF"
             u"ι\u1FD6ϊ\u1FD7\u1FFE\u1FDFυ\u1FE6ϋ\u1FE7ω\u1FF6"},
    {0x0345, u"ἀᾀἁᾁἂᾂἃᾃἄᾄἅᾅἆᾆἇᾇἈᾈἉᾉἊᾊἋᾋἌᾌἍᾍἎᾎἏᾏἠᾐἡᾑἢᾒἣᾓἤᾔἥᾕἦᾖἧᾗἨᾘἩᾙἪᾚἫᾛἬᾜἭᾝἮᾞἯᾟὠᾠὡᾡὢᾢὣᾣὤᾤὥᾥ"
             u"ὦᾦὧᾧὨᾨὩᾩὪᾪὫᾫὬᾬὭᾭὮᾮὯᾯὰᾲαᾳάᾴᾶᾷΑᾼὴ\u1FC2η\u1FC3ή\u1FC4\u1FC6\u1FC7Η\u1FCC"
             u"ὼ\u1FF2ω\u1FF3ώ\u1FF4\u1FF6\u1FF7Ω\u1FFC"},
    {0x0653, u"\u0627\u0622"},
    {0x0654, u"\u0627\u0623\u0648\u0624\u064A\u0626\u06D5\u06C0\u06C1\u06C2\u06D2\u06D3"},
    {0x0655, u"\u0627\u0625"},
    {0x093C, u"\u0928\u0929\u0930\u0931\u0933\u0934"},
    {0x09BE, u"\u09C7\u09CB"},
    {0x09D7, u"\u09C7\u09CC"},
    {0x0B3E, u"\u0B47\u0B4B"},
    {0x0B56, u"\u0B47\u0B48"},
    {0x0B57, u"\u0B47\u0B4C"},
    {0x0BBE, u"\u0BC6\u0BCA\u0BC7\u0BCB"},
    {0x0BD7, u"\u0B92\u0B94\u0BC6\u0BCC"},
    {0x0C56, u"\u0C46\u0C48"},
    {0x0CC2, u"\u0CC6\u0CCA"},
    {0x0CD5, u"\u0CBF\u0CC0\u0CC6\u0CC7\u0CCA\u0CCB"},
    {0x0CD6, u"\u0CC6\u0CC8"},
    {0x0D3E, u"\u0D46\u0D4A\u0D47\u0D4B"},
    {0x0D57, u"\u0D46\u0D4C"},
    {0x0DCA, u"\u0DD9\u0DDA\u0DDC\u0DDD"},
    {0x0DCF, u"\u0DD9\u0DDC"},
    {0x0DDF, u"\u0DD9\u0DDE"},
    {0x102E, u"\u1025\u1026"},
    {0x1B35, u"\u1B05\u1B06\u1B07\u1B08\u1B09\u1B0A\u1B0B\u1B0C\u1B0D\u1B0E\u1B11\u1B12"
             u"\u1B3A\u1B3B\u1B3C\u1B3D\u1B3E\u1B40\u1B3F\u1B41\u1B42\u1B43"},
    {0x3099, u"かがきぎくぐけげこごさざしじすずせぜそぞただちぢつづてでとどはばひびふぶへべ"
             u"ほぼうゔゝゞカガキギクグケゲコゴサザシジスズセゼソゾタダチヂツヅテデトドハバ"
             u"ヒビフブヘベホボウヴワヷヰヸヱヹヲヺヽヾ"},
    {0x309A, u"はぱひぴふぷへぺほぽハパヒピフプヘペホポ"},
};

/* Hangul syllables compose by arithmetic. */
enum { LEAD = 0x1100, VOWEL = 0x1161, TAIL = 0x11A7, SYLLABLE = 0xAC00 };
enum { LEADS = 19, VOWELS = 21, TAILS = 28 };

static bool is_hangul_vowel(uint32_t code) {
    return code - VOWEL < VOWELS;
}

static bool is_hangul_tail(uint32_t code) {
    return code - (TAIL + 1) < TAILS - 1;
}

static const uint_least16_t *pairs_of_mark(uint32_t mark) {
    size_t low = 0;
    size_t high = EPISC_LENGTH(compositions);
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(compositions[middle].mark <= mark ? &low : &high) = middle;
    }
    return compositions[low].mark == mark ? compositions[low].pairs : NULL;
}

bool episc_is_composing(uint32_t code) {
    return is_hangul_vowel(code) || is_hangul_tail(code) || pairs_of_mark(code) != NULL ||
           episc_rank_of_mark(code) > 0;
}

uint32_t episc_compose(uint32_t base, uint32_t mark) {
    if (base - LEAD < LEADS && is_hangul_vowel(mark))
        return SYLLABLE + ((base - LEAD) * VOWELS + mark - VOWEL) * TAILS;
    const uint32_t syllable = base - SYLLABLE;
    if (syllable < LEADS * VOWELS * TAILS && syllable % TAILS == 0 && is_hangul_tail(mark))
        return base + mark - TAIL;
    for (const uint_least16_t *pair = pairs_of_mark(mark); pair && pair[0]; pair += 2)
        if (pair[0] == base)
            return pair[1];
    return 0;
}

bool episc_decompose(uint32_t code, uint32_t *base, uint32_t *mark) {
    for (size_t i = 0; i < EPISC_LENGTH(compositions); i++) {
        for (const uint_least16_t *pair = compositions[i].pairs; *pair; pair += 2) {
            if (pair[1] == code) {
                *base = pair[0];
                *mark = compositions[i].mark;
                return true;
            }
        }
    }
    return false;
}
