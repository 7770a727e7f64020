package org.virtloom.model.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;

class PendingChangesTest {
    @Test
    void whatLibvirtFillsInAtTheStartIsNoChange() {
        assertThat(
                        between(
                                "<memory>1000448</memory><currentMemory>500000</currentMemory><cpu mode='custom'><model>Skylake</model></cpu><devices><graphics type='vnc' port='5900' autoport='yes'/></devices>",
                                "<title>New</title><memory>1000000</memory><cpu mode='host-model'/><devices><graphics type='vnc' port='-1' autoport='yes'/></devices>"))
                .isEmpty();
    }

    @Test
    void settingsAndDevicesAreNamedOnce() {
        assertThat(between(
                        "<memory>1048576</memory><vcpu>1</vcpu><devices/>",
                        "<memory>2097152</memory><vcpu>2</vcpu><devices><sound model='ich9'/></devices>"))
                .hasSize(3)
                .contains("Memory")
                .anyMatch(name -> name.contains("ich9"));
        assertThat(between("<cpu mode='host-passthrough'/>", "<cpu mode='host-model'/>"))
                .hasSize(1);
    }

    private static List<String> between(String live, String saved) {
        return PendingChanges.between(
                        XmlParser.parseTrusted("<domain>" + live + "</domain>"),
                        XmlParser.parseTrusted("<domain>" + saved + "</domain>"))
                .stream()
                .map(Text::toString)
                .toList();
    }
}
