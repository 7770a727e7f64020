package org.virtloom.model.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.text.NumberFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Tag("editing")
class AmountTest {
    private static final List<Locale> LOCALES = Stream.of(
                    "en-US", "de-DE", "de-CH", "fr-FR", "sv-SE", "pt-BR", "en-IN", "ar-EG", "fa-IR", "tr-TR", "ja-JP")
            .map(Locale::forLanguageTag)
            .toList();

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        de | 1,5        | 1536
        de | 1.5        | 1536
        en | 1,5        | 1536
        en | 1.500      | 1536
        de | 1,500      | 1536
        de | 0.500      | 512
        de | 1.024,5    | 1049088
        en | 1,024.5    | 1049088
        fr | 1 024      | 1048576
        de | 1'024      | 1048576
        en | .5         | 512
        en | 512M       | 512
        de | 1,5 TiB    | 1572864
        tr | 8GIB       | 8192
        en | 1GB        | 954
        en | 1 B        | 1
        ar | ١٫٥        | 1536
        """)
    void sizesAreReadAsPeopleWriteThem(String language, String text, long mebibytes) throws InputException {
        assertThat(Amount.DISK_SIZE.read(text, Locale.forLanguageTag(language))).isEqualTo(mebibytes << 20);
    }

    @ParameterizedTest
    @CsvSource({
        "MEMORY,8GB,8589934592",
        "MEMORY,8Gb,8589934592",
        "MEMORY,512,536870912",
        "DISK_RATE,2G/s,2147483648",
        "DISK_RATE,8 Mbit/s,1000000",
        "DISK_RATE,8Mb/s,1000000",
        "DISK_RATE,8MB/s,8000000",
        "NETWORK_RATE,1M,1048576",
        "NETWORK_RATE,0.01,1024",
        "MIGRATION_RATE,1.6,2097152"
    })
    void eachKindHasItsUnits(Amount kind, String text, long bytes) throws InputException {
        assertThat(kind.read(text, Locale.US)).isEqualTo(bytes);
    }

    @Test
    void twoReadingsAreBothNamed() {
        assertThatThrownBy(() -> Amount.DISK_SIZE.read("1.500", Locale.GERMANY))
                .hasMessage("\"1.500\" can mean 1500 GiB or 1,5 GiB. Write 1500 or 1,5.");
        assertThatThrownBy(() -> Amount.MEMORY.read("2,048 G", Locale.US))
                .hasMessageContaining("can mean 2048 G or 2.048 G");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                ".",
                "G",
                "-1",
                "1e9",
                "1.2.3",
                "1,2,3",
                "1 5",
                "1_000",
                "8 GiB/s",
                "8 Gbit",
                "8 apples",
                "1\n2"
            })
    void otherTextIsRefusedWithAnExample(String text) {
        assertThatThrownBy(() -> Amount.DISK_SIZE.read(text, Locale.GERMANY)).hasMessageContaining("such as 20 or 1,5");
    }

    @Test
    void whatDoesNotFitIsRefusedRatherThanWrappedAround() {
        assertThatThrownBy(() -> Amount.DISK_SIZE.read("17179869185", Locale.US))
                .hasMessageContaining("more than any host");
    }

    @Test
    void aCountMayBeGroupedButHasNoDecimals() {
        assertThat(Numbers.whole("100,000")).contains(100_000L);
        assertThat(Numbers.whole("1.5")).isEmpty();
    }

    @Test
    void whatAFormShowsReadsBackTheSame() throws InputException {
        Random random = new Random(16);
        for (Locale locale : LOCALES) {
            for (Amount kind : Amount.values()) {
                for (int round = 0; round < 300; round++) {
                    long any = random.nextLong(1L << random.nextInt(1, 56));
                    long held = kind.read(any + " B", locale);
                    assertThat(kind.read(kind.write(held, locale), locale))
                            .as("%s of %d in %s", kind, held, locale)
                            .isEqualTo(held);
                    assertThat(kind.read(kind.write(any, locale), locale)).isEqualTo(held);
                }
            }
        }
    }

    @Test
    void aNumberAsTheLocaleWritesItIsNeverMisread() {
        Random random = new Random(61);
        for (Locale locale : LOCALES) {
            for (int round = 0; round < 500; round++) {
                BigDecimal number = BigDecimal.valueOf(random.nextLong(1L << random.nextInt(1, 40)), random.nextInt(4));
                String text = NumberFormat.getNumberInstance(locale).format(number);
                assertThat(Numbers.readings(text, locale))
                        .as("%s in %s", text, locale)
                        .first()
                        .isEqualTo(number.stripTrailingZeros());
            }
        }
    }
}
