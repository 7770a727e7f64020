package org.virtloom.model.os;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;

class OsCatalogTest {
    @TempDir
    Path root;

    @Test
    void ourOwnProfilesAreDetected() {
        OsCatalog catalog = OsCatalog.builtIn();
        Map.of(
                        List.of("Ubuntu-Server 24.04 LTS amd64", "x.iso"),
                        "linux",
                        List.of("CCCOMA_X64FRE_EN-US_DV9", "x.iso"),
                        "windows-11",
                        List.of("CCCOMA_X64FRE_EN-US_DV9", "Win10_22H2.iso"),
                        "windows-10",
                        List.of("14_1_RELEASE_AMD64_CD", "x.iso"),
                        "bsd",
                        List.of("", "debian-12-genericcloud.qcow2"),
                        "linux")
                .forEach((disc, id) -> assertThat(
                                catalog.detect(disc.get(0), disc.get(1)).map(OsProfile::id))
                        .as("%s", disc)
                        .contains(id));
        assertThat(catalog.detect("", "disk.img")).isEmpty();
    }

    @Test
    void osinfoEntriesInheritAndComeFirst() throws IOException {
        Path folder = Files.createDirectories(root.resolve("usr/share/osinfo/os/example"));
        Files.writeString(folder.resolve("broken.xml"), "<libosinfo>");
        Files.writeString(folder.resolve("demo.xml"), """
            <libosinfo>
              <os id='http://example.invalid/1'><short-id>demo1</short-id><name>Demo Linux 1</name><derives-from id='http://example.invalid/12'/>
                <devices><device id='http://pcisig.com/pci/1af4/1042'/><device id='http://qemu.org/chipset/x86/q35'/></devices>
                <resources arch='all'><recommended><ram>3221225472</ram><storage>32212254720</storage></recommended></resources>
                <media><iso><volume-id>(unclosed</volume-id></iso></media><media><iso><volume-id>CDROM</volume-id></iso></media></os>
              <os id='http://example.invalid/12'><short-id>demo12</short-id><name>Demo Linux 12</name><derives-from id='http://example.invalid/1'/>
                <firmware type='bios' supported='false'/><media><iso><volume-id>Demo Linux 12\\.\\d</volume-id></iso></media></os>
            </libosinfo>""");
        OsCatalog catalog = OsCatalog.load(new Environment(OperatingSystem.UNIX, false, root, root, Map.of()));
        OsProfile found = catalog.detect("Demo Linux 12.4", "x.iso").orElseThrow();
        assertThat(found.traits())
                .containsExactlyInAnyOrder(OsProfile.Trait.VIRTIO, OsProfile.Trait.Q35, OsProfile.Trait.NEEDS_UEFI);
        assertThat(found.resources()).isEqualTo(new OsProfile.Resources(3072, 2, 30));
        assertThat(catalog.detect("", "demo-12-cloud.img")).contains(found);
        assertThat(catalog.detect("CDROM", "x.iso")).isEmpty();
        assertThat(catalog.search(" 12 DEMO")).containsExactly(found);
    }
}
