package org.virtloom.model.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Tag("fleet")
class QueryTest {
    private static final Map<Query.Field, List<String>> WEB = Map.of(
            Query.Field.NAME,
            List.of("Web-2"),
            Query.Field.TITLE,
            List.of("Shop front"),
            Query.Field.TAG,
            List.of("production", "EU west"),
            Query.Field.UUID,
            List.of("7d2caf82-eeea"),
            Query.Field.MAC,
            List.of("52:54:00:6b:0a:f6"),
            Query.Field.IP,
            List.of("10.0.0.7", "fd00::7"),
            Query.Field.DISK,
            List.of("/images/a b.qcow2"),
            Query.Field.HOST,
            List.of("hail"),
            Query.Field.STATE,
            List.of("running"));

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        ''                                       | true
        WEB shop                                 | true
        web db                                   | false
        '"shop front"'                           | true
        '"front shop'                            | false
        7D2CAF82                                 | true
        52:54:00:6B                              | true
        fd00::7 10.0.0.                          | true
        'disk:"a b"'                             | true
        name:shop                                | false
        state:running host:hail tag:produ        | true
        tag:prod                                 | false
        'tag:"eu west"'                          | true
        -tag:production                          | false
        -state:off -db                           | true
        'tag: -'                                 | true
        hail                                     | false
        """)
    void findsByEveryField(String text, boolean found) {
        assertThat(parse(text).matches(WEB::get)).isEqualTo(found);
    }

    @ParameterizedTest
    @CsvSource({"10.0, true", "fd00:, true", "ip:7, true", "web, false", "52:54:00, false", "name:10.0, false"})
    void addressesAreReadOnlyWhenSought(String text, boolean needed) {
        assertThat(parse(text).needsAddresses()).isEqualTo(needed);
    }

    private static Query parse(String text) {
        return Query.parse(text, (field, word) -> word.equals("prod"));
    }
}
