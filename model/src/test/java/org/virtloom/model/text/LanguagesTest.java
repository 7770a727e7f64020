package org.virtloom.model.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("languages")
class LanguagesTest {
    private static final String POLISH = "one: n = 1; few: n % 10 = 2..4 and n % 100 != 12..14;"
            + " many: n != 1 and n % 10 = 0..1 or n % 10 = 5..9 or n % 100 = 12..14";

    private final Locale formats = Locale.getDefault(Locale.Category.FORMAT);

    @AfterEach
    void speakEnglishAgain() {
        CurrentLanguage.set(Optional.empty());
        Locale.setDefault(Locale.Category.FORMAT, formats);
    }

    @ParameterizedTest
    @CsvSource({"0,many", "1,one", "2,few", "4,few", "5,many", "12,many", "21,many", "22,few", "112,many", "1002,few"})
    void aRuleGivesTheFormOfANumber(long number, String form) {
        assertThat(new PluralRule(POLISH).formOf(number)).isEqualTo(form);
        assertThat(new PluralRule("").formOf(number)).isEqualTo("other");
    }

    @Test
    void aRuleThatIsMistypedIsRefused() {
        assertThatThrownBy(() -> new PluralRule("one: i = 1")).hasMessageContaining("i = 1");
    }

    @ParameterizedTest
    @CsvSource({
        "'','',de-AT,de",
        "'','',fr-FR,en",
        "en,de,de-DE,en",
        "de,'',en-US,de",
        "'',fr:de_CH.UTF-8:en,en-US,de",
        "'',en_GB:de,de-DE,en",
        "tlh,'',de-DE,de",
        "'',C,en-US,en",
        "'',:$:,und,en"
    })
    void thePreferenceComesBeforeTheVariableAndTheSystem(
            String preference, String variable, String system, String chosen) {
        assertThat(Languages.wanted(preference, variable, Locale.forLanguageTag(system))
                        .locale())
                .hasToString(chosen);
    }

    @Test
    void aTranslationMayHaveFormsThatEnglishLacksAndFallsBackToEnglish() {
        Properties bundle = new Properties();
        bundle.putAll(Map.of("common.andMore.few", "%1$s i %2$d inne", "common.andMore.other", "%1$s i %2$d innych"));
        CurrentLanguage.set(Optional.of(new Language(Locale.forLanguageTag("pl"), "Polski", POLISH, name -> bundle)));

        assertThat(Text.of("common.andMore", "a", 22)).hasToString("a i 22 inne");
        assertThat(Text.of("common.andMore", "a", 5)).hasToString("a i 5 innych");
        assertThat(Text.of("common.passed", 1)).hasToString("1 check passed");
        assertThat(Text.of("common.passed", 22)).hasToString("22 checks passed");
    }

    @Test
    void proseForScriptsIsTheSameInEveryLanguageAndRegion() {
        Text text = Text.of("common.partOf", new Size(1536), new Size(4096));
        Locale.setDefault(Locale.Category.FORMAT, Locale.GERMANY);
        assertThat(text).hasToString("1.5 KiB of 4 KiB");

        CurrentLanguage.set(Optional.of(Languages.wanted("de", "", Locale.US)));

        assertThat(CurrentLanguage.forScripts(text::toString)).isEqualTo("1.5 KiB of 4 KiB");
        assertThat(text).hasToString("1,5 KiB von 4 KiB");
    }
}
