//! The likeliest legacy encoding of some bytes.

use std::cmp::Reverse;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_JP, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1252};
use syntax::{Code, Parse};

/// With more bytes outside ASCII than this, the detector's statistics are to be trusted.
const SHORT_SAMPLE: usize = 40;

const WESTERN_LETTERS: &str = "àáâãäåæçèéêëíîïñóôõöøùúûüßœÀÁÂÄÅÆÇÈÉÊÍÑÓÖØÚÜŒ’";
/// These stand beside a word or a number. Inside a word they are another alphabet's letters.
const WESTERN_SIGNS: &str = "£€¥¢°§©®±×÷µ«»¿¡½¼¾²³–—‘“”…•·\u{a0}";

/// Frequent characters of each language, and those that programs greet and report with.
const CHINESE: &str = "的一是不了在人有我他这這个個们們中来來上大为為和国國地到以说說时時要就出会會可也你对對生能而子那得\
    于於着下自之年过過发發后後作里用道行所然家种種事成方多经經么麼去法学學如都同现現当當没沒动動面起看定天分还還进進好小\
    部其些主样樣理心本前开開但因只从從想实實世界数數字结結果错錯误誤输輸入函列表值测測试試文名功空请請谢謝";
const KOREAN: &str = "이다는의에을를하가고지한기로서은사리도자어나수시대그인있것들아요정일적해니합습면스트안녕세함값오류\
    입력출결과문제숙없음빈계산학번름성공실패테글감";

pub(super) fn likeliest(bytes: &[u8]) -> &'static Encoding {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let detected = detector.guess(None, Utf8Detection::Deny);
    if bytes.iter().filter(|byte| !byte.is_ascii()).count() > SHORT_SAMPLE {
        return detected;
    }
    // Of equals, the last is taken.
    let candidates = [EUC_JP, SHIFT_JIS, BIG5, EUC_KR, GBK, detected, WINDOWS_1252];
    let merit = |encoding: &'static Encoding| {
        let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
        // In a wrong reading, a character's second byte can be a backslash that escapes a quote.
        let errors = unclosed(&text);
        let familiarity = familiarity(encoding, &text).filter(|percent| *percent >= 50);
        Some((Reverse(errors), familiarity, encoding == detected && familiarity.is_none()))
    };
    candidates.into_iter().max_by_key(|it| merit(it)).unwrap_or(detected)
}

fn unclosed(text: &str) -> usize {
    let parse = Parse::new(text);
    let errors = parse.phrases().iter().flat_map(|phrase| phrase.errors());
    errors.filter(|error| error.code == Code::UnclosedDelimiter).count()
}

/// The percentage of the characters outside ASCII that are usual in this encoding's languages.
fn familiarity(encoding: &'static Encoding, text: &str) -> Option<usize> {
    if encoding == WINDOWS_1252 {
        return is_western(text).then_some(100);
    }
    let is_kana = |character| matches!(character, 'ぁ'..='ー');
    let is_usual = |character: &char| match encoding {
        _ if encoding == GBK || encoding == BIG5 => CHINESE.contains(*character),
        _ if encoding == EUC_KR => KOREAN.contains(*character),
        _ if encoding == SHIFT_JIS || encoding == EUC_JP => is_kana(*character),
        _ => false,
    };
    let foreign: Vec<_> = text.chars().filter(|it| !it.is_ascii()).collect();
    (100 * foreign.iter().copied().filter(is_usual).count()).checked_div(foreign.len())
}

/// Western words are mostly ASCII, so a run of three other characters is another script.
fn is_western(text: &str) -> bool {
    let characters: Vec<_> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    characters.windows(3).all(|window| {
        let [before, character, after] = [window[0], window[1], window[2]];
        let is_inside_word = before.is_alphabetic() && after.is_alphabetic();
        let is_by_ascii = [before, after].iter().any(char::is_ascii_alphabetic);
        let is_alone = before.is_ascii() && after.is_ascii();
        character.is_ascii()
            || (WESTERN_LETTERS.contains(character) && (is_by_ascii || is_alone))
            || (WESTERN_SIGNS.contains(character) && is_alone && !is_inside_word)
    })
}

#[cfg(test)]
mod tests {
    use encoding_rs::*;

    #[test]
    fn a_short_sample_gets_its_likelier_reading() {
        let samples = [
            (WINDOWS_1252, "£5|£5, naïve|été|Größe|20°C|señor|5 €|à|naïve"),
            (GBK, "你好|你好，世界|错误|结果是"),
            (BIG5, "你好|成功|測試|功"),
            (EUC_KR, "안녕|결과|빈 리스트"),
            (SHIFT_JIS, "こんにちは|エラー"),
            (WINDOWS_1251, "Привет, мир"),
            (WINDOWS_1250, "zażółć gęślą jaźń"),
        ];
        for (encoding, texts) in samples {
            for text in texts.split('|') {
                let program = format!("let s = \"{text}\"\n");
                assert_eq!(super::likeliest(&encoding.encode(&program).0), encoding, "{text}");
            }
        }
    }
}
