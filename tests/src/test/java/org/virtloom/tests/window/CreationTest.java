package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.driver.Priority;
import org.virtloom.model.media.DiscImage;
import org.virtloom.model.text.Messages;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabWeb;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.app.Opening;
import org.virtloom.ui.machine.detail.DetailTab;

/** The wizard's checks and the command line's ways in, on the built-in driver. */
@Tag("creation")
class CreationTest {
    @TempDir
    Path home;

    @Test
    void aFileThatWillNotDoIsExplained() throws IOException {
        Files.write(home.resolve("cloud.img"), HexFormat.of().parseHex("fd377a585a00"));
        try (App app = App.opening(home, "test:///default", Opening.CREATOR, null)) {
            app.awaitText("#wizard-standing", "Still required: File");
            Map.of(
                            "~/absent.iso",
                            "absent.iso: ",
                            "~/cloud.img",
                            "The end of this file is missing",
                            home.toString(),
                            home.toString())
                    .forEach((file, cause) -> {
                        app.fill("#field-file", file);
                        app.awaitText(".field-remark", cause);
                        assertThat(app.isEnabled("#to-settings")).isFalse();
                    });
            new CreationSteps(app).fromHost("/default-pool/absent.iso");
            app.awaitText(".field-remark", "The host has no image /default-pool/absent.iso");
        }
    }

    @Test
    void windowsIsFoundBySearchAndBootsFromTheNetwork() {
        try (App app = App.connectedTo(home, "test:///default")) {
            CreationSteps steps = new CreationSteps(app);
            steps.begin("network");
            app.fill("#os-search", "win 11");
            app.click("Windows 11");
            app.click("#to-settings");
            app.awaitText("#field-firmware", "UEFI");
            app.fill("#field-name", "test");
            app.awaitText(".field-remark", "test already exists");
            app.fill("#field-name", "desk");
            steps.review();
            steps.editXml(xml -> xml.replace("</domain>", ""));
            assertThat(app.isEnabled("#create-machine")).isFalse();
            steps.editXml(xml -> xml + "<title>Edited</title></domain>");
            app.click("#wizard-back");
            steps.review();
            steps.create();
            steps.awaitSelected("desk");
            assertThat(xml(app, "desk"))
                    .contains("firmware='efi'", "tpm-crb", "Edited", "address='127.0.0.1'")
                    .containsPattern("(?s)<interface.*<boot order='2'/>.*</interface>");
        }
    }

    @Test
    void anXmlFileUnderAnotherNameIsAnotherMachine() throws IOException {
        try (App app = App.connectedTo(home, "test:///default")) {
            CreationSteps steps = new CreationSteps(app);
            Path file = Files.writeString(home.resolve("test.xml"), xml(app, "test"));
            steps.begin("xml");
            app.fill("#field-file", file.toString());
            app.click("#to-settings");
            app.awaitText(".field-remark", "test already exists");
            app.fill("#field-name", "second");
            steps.review();
            steps.editXml(xml -> xml.replaceAll("(?s)<disk.*</disk>", ""));
            steps.create();
            Waits.eventually(() -> assertThat(app.machines()).containsExactly("second", "test"));
        }
    }

    @Test
    void theCommandLineAsksBeforeItDeletes() {
        try (App app = App.opening(home, "test:///default", Opening.DELETE, "test")) {
            app.awaitText("#delete-consequences", "forced off");
            assertThat(app.machines()).containsExactly("test");
            app.submit("Its storage was kept");
            app.find(Messages.get("shell.noMachines"));
        }
    }

    private static String xml(App app, String name) {
        return JobSteps.behindItsBack(app, name, (driver, domain) -> new Domains(driver).xml(domain, Priority.USER))
                .join();
    }

    @Test
    void theWizardTakesItsDefaultsFromThePreferences() {
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.menu("file", "preferences");
            app.choose("#new-display", "SPICE");
            app.choose("#new-disk-format", "raw");
            app.choose("#new-cpu", "Similar to");
            app.choose("#new-firmware", "UEFI");
            app.click("Close");
            CreationSteps steps = new CreationSteps(app);
            steps.begin("network");
            steps.settle("preferred", "");
            app.fill("#field-memory", "1,5G");
            steps.review();
            app.click("#tab-review-xml");
            assertThat(app.code("#field-xml"))
                    .contains(
                            "'spice'", "com.redhat.spice.0", "preferred.img", "'raw'", "host-model", "'efi'", ">1536<");
        }
    }

    @Test
    void aPastedAddressIsDownloadedAndTheListSearched() {
        try (LabWeb web = new LabWeb();
                App app = App.connectedTo(home, "test:///default")) {
            CreationSteps steps = new CreationSteps(app);
            steps.begin("download");
            app.fill("#download-search", "ubuntu server");
            app.awaitText("#downloads", "Installer", "Cloud image");
            assertThat(app.text("#downloads")).doesNotContain("Debian");
            app.fill("#download-search", "ftp://mirror.invalid/a.iso");
            app.awaitText(".field-remark", "https://");
            byte[] disc = DiscImage.of("SETUP", Map.of());
            app.fill("#download-search", web.serve("/FreeBSD-14.iso", disc));
            app.find("Detected: BSD");
            app.fill("#field-checksum", LabWeb.sha256(disc) + "  FreeBSD-14.iso");
            app.click("#skip-settings");
            app.awaitText("#creation-steps", "Download " + web.url("/FreeBSD-14.iso"));
            assertThat(web.requests).isEmpty();
            steps.create();
            assertThat(xml(app, "FreeBSD-14")).containsPattern("/default-pool/FreeBSD-14-\\p{XDigit}{8}.iso");
        }
    }

    @Test
    void aFilesContentChoosesItsCard() throws IOException {
        Path file = Files.writeString(
                home.resolve("machine.txt"),
                "<domain type='test'><name>dropped</name><memory>65536</memory><os><type>hvm</type></os></domain>");
        try (App app = App.withFile(Drivers.environment(home, Map.of()), "test:///default", file)) {
            app.click("#skip-settings");
            app.awaitText("#creation-steps", "Define dropped");
        }
    }
}
