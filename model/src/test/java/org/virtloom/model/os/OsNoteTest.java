package org.virtloom.model.os;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.virtloom.model.xml.XmlParser;

@Tag("guest")
class OsNoteTest {
    @ParameterizedTest
    @CsvSource({
        "debian.org/debian/13,Debian 13",
        "microsoft.com/win/2k22,Windows Server 2022",
        "microsoft.com/win/2k8r2,Windows Server 2008 R2",
        "redhat.com/rhel/9-unknown,RHEL 9",
        "archlinux.org/archlinux/rolling,Arch Linux"
    })
    void theIdGivesTheName(String id, String name) {
        assertThat(OsNote.nameIn(XmlParser.parseTrusted(
                        "<domain><metadata><o:libosinfo xmlns:o='http://libosinfo.org/xmlns/libvirt/domain/1.0'><o:os id='http://"
                                + id + "'/></o:libosinfo></metadata></domain>")))
                .contains(name);
    }
}
