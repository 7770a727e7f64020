package org.virtloom.model.os;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.WebAddress;

class DownloadTest {
    private static final String SUM = "ab".repeat(32);

    @Test
    void listsOfChecksumsAreReadAsPublishersWriteThem() {
        String other = "cd".repeat(32);
        for (String list : List.of(
                other + "  old-a.iso\n" + SUM + "  a.iso\n",
                other + " *a.iso.zsync\r\n" + SUM.toUpperCase(Locale.ROOT) + " *a.iso\r\n",
                "# a.iso: 12 bytes\nSHA256 (a.iso) = " + SUM,
                SUM + "  ./a.iso")) {
            assertThat(Checksums.of("a.iso", "SHA256SUMS", list)).as(list).contains(SUM);
        }
        assertThat(Checksums.of("a.iso", "a.iso.sha256", SUM + "\n")).contains(SUM);
        assertThat(Checksums.of("a.iso", "SHA256SUMS", SUM + "  arm/a.iso\n<html>a.iso</html>"))
                .isEmpty();
    }

    @Test
    void anAddressNeverBecomesAPath() throws InputException {
        for (String url : List.of(
                "https://a.invalid/..%2F..%2Fx y.iso",
                "https://a.invalid/..", "https://a.invalid", "https://a.invalid/get?file=../x")) {
            assertThat(new Download("", "", "", WebAddress.parse(url), Download.Kind.DISC, "").volumeName())
                    .matches("\\w[\\w.+-]*\\.iso");
        }
        for (String url : List.of("file:///etc/passwd", "a.invalid/x.iso", "https://me:secret@a.invalid/x.iso")) {
            assertThatThrownBy(() -> WebAddress.parse(url)).isInstanceOf(InputException.class);
        }
    }

    @Test
    void aTreeNamesOnlyFilesOfItsOwn() {
        WebAddress tree = new WebAddress("https://a.invalid/os/");
        String description = "[release]\nname = openSUSE\n[images-x86_64]\nkernel = %s\ninitrd = boot/initrd";
        assertThat(InstallTree.described(tree, description.formatted("boot/linux"), "x86_64"))
                .contains(new InstallTree(tree.below("boot/linux"), tree.below("boot/initrd"), "install=" + tree));
        assertThat(InstallTree.described(tree, description.formatted("boot/linux"), "aarch64"))
                .isEmpty();
        for (String place : List.of("../linux", "//b.invalid/linux", "http://b.invalid/linux")) {
            assertThat(InstallTree.described(tree, description.formatted(place), "x86_64"))
                    .isEmpty();
        }
    }

    @Test
    void osinfoReplacesOurDownloadsAndNoSystemIsListedTwice(@TempDir Path root) throws IOException {
        Files.writeString(
                Files.createDirectories(root.resolve("usr/share/osinfo/os/example"))
                        .resolve("all.xml"),
                """
            <libosinfo>
              <os id='http://microsoft.com/win/11'><short-id>win11</short-id><name>Microsoft Windows 11</name></os>
              <os id='http://example.invalid/stable'><name>Demo</name>
                <variant id='desk'><name>Demo Desktop</name></variant>
                <media arch='x86_64'><variant id='desk'/><url>https://example.invalid/demo.iso</url></media>
                <media arch='aarch64'><url>https://example.invalid/arm.iso</url></media>
                <image arch='x86_64' format='qcow2' cloud-init='true'><url>https://example.invalid/demo.qcow2</url></image>
                <image arch='x86_64' format='containerdisk'><url>docker://example.invalid/demo</url></image>
              </os>
              <os id='http://example.invalid/next'><name>Demo</name></os>
            </libosinfo>""");
        OsCatalog catalog = OsCatalog.load(new Environment(OperatingSystem.UNIX, false, root, root, Map.of()));
        assertThat(catalog.search("win 11")).extracting(OsProfile::name).containsExactly("Microsoft Windows 11");
        assertThat(catalog.detect("CCCOMA_X64FRE_EN-US_DV9", "x.iso"))
                .map(OsProfile::name)
                .contains("Microsoft Windows 11");
        assertThat(catalog.search("demo"))
                .extracting(OsProfile::name)
                .containsExactlyInAnyOrder("Demo (stable)", "Demo (next)");
        assertThat(catalog.searchDownloads("", "x86_64"))
                .map(each -> each.name() + " " + each.kind())
                .containsExactly("Demo Desktop DISC", "Demo CLOUD_IMAGE");
    }
}
