package org.virtloom.model.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.LocalDateTime;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

@Tag("guest")
class MemoryFileTest {
    private static final LocalDateTime NOON = LocalDateTime.of(2025, 3, 4, 12, 0, 5);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "a.save",
                "~/a",
                "C:\\a",
                "/tmp/",
                "/tmp/.",
                "/tmp/..",
                "/tmp/../a",
                "/a\nb",
                "/dev/sda",
                "//./dev/sda"
            })
    void unsafeTargetsAreRefused(String path) {
        assertThatThrownBy(() -> MemoryFile.parseTarget(path)).isInstanceOf(InputException.class);
    }

    @Test
    void aFreshNameLiesBesideTheFirstDiskFile() {
        DomainOutline.Disk medium = new DomainOutline.Disk("sda", "cdrom", "/iso/a.iso");
        DomainOutline.Disk device = new DomainOutline.Disk("vda", "disk", "/dev/vg/a");
        DomainOutline.Disk file = new DomainOutline.Disk("vdb", "disk", "/images/a.qcow2");
        assertThat(MemoryFile.fresh("it's größe", List.of(medium, device, file), NOON, ".save")
                        .path())
                .isEqualTo("/images/it_s_größe-20250304-120005.save");
        assertThat(MemoryFile.fresh("a", List.of(device), NOON, ".core").path())
                .isEqualTo("/var/tmp/a-20250304-120005.core");
    }

    @ParameterizedTest
    @CsvSource({"/i/top,true", "/i//./top,true", "/i/base,true", "/n/vars,true", "/i/top.save,false"})
    void aDomainsFilesAreRecognised(String path, boolean named) throws InputException {
        XmlElement domain = XmlParser.parse("""
                <domain><os><nvram>/n/vars</nvram></os><devices><disk><source file='/i/top'/>
                <backingStore><source file='/i//base'/></backingStore></disk></devices></domain>""");
        assertThat(MemoryFile.parse(path).isNamedIn(domain)).isEqualTo(named);
    }

    @Test
    void commandsKeepPathsLiteral() throws InputException {
        assertThat(MemoryFile.parse("/a b/$it's").restoreCommand(LibvirtUri.parse("qemu:///system")))
                .isEqualTo("virsh -c qemu:///system restore --file '/a b/$it'\\''s'");
    }
}
