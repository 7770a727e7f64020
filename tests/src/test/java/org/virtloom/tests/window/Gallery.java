package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.media.DiscImage;
import org.virtloom.model.stats.Metric;
import org.virtloom.model.stats.Series;
import org.virtloom.tests.lab.Lab;
import org.virtloom.tests.lab.Waits;

/** Pictures of the demo: the manual's, and one of every page and dialog. {@code tests/screenshots} runs it. */
@Timeout(value = 30, unit = TimeUnit.MINUTES)
class Gallery {

    private static final Path MANUAL = Lab.PROJECT.resolve("docs/images");
    private static final Path GALLERY = Lab.PROJECT.resolve("tests/target/screenshots");

    private static final String APPLIANCE = """
<Envelope xmlns='http://schemas.dmtf.org/ovf/envelope/1' xmlns:ovf='http://schemas.dmtf.org/ovf/envelope/1'>
  <DiskSection><Disk ovf:diskId='system' ovf:capacity='21474836480'/></DiskSection>
  <VirtualSystem ovf:id='wiki'><Name>wiki</Name><VirtualHardwareSection>
    <Item><ResourceType>3</ResourceType><VirtualQuantity>2</VirtualQuantity></Item>
    <Item><ResourceType>4</ResourceType><VirtualQuantity>4096</VirtualQuantity></Item>
    <Item><ResourceType>20</ResourceType><InstanceID>1</InstanceID></Item>
    <Item><ResourceType>17</ResourceType><Parent>1</Parent><HostResource>ovf:/disk/system</HostResource></Item>
    <Item><ResourceType>10</ResourceType><ResourceSubType>E1000</ResourceSubType></Item>
  </VirtualHardwareSection></VirtualSystem>
</Envelope>""";

    @TempDir
    Path home;

    private App app;
    private Camera camera;
    private int taken;

    @BeforeEach
    void start() {
        app = Tour.startDemo(home);
        camera = new Camera(app);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    @Test
    void forTheManual() throws IOException {
        app.click("#tab-performance");
        Waits.await()
                .atMost(Duration.ofMinutes(2))
                .until(() -> App.onFx(() -> JobSteps.machine(app, "web-1")
                                .history()
                                .points(Series.total(Metric.CPU), 0)
                                .size())
                        > 60);
        camera.take(MANUAL.resolve("charts.png"));
        app.click("#tab-overview");
        app.awaitText("#card-summary", "192.168.");
        camera.take(MANUAL.resolve("main-window.png"));
        app.click("#tab-hardware");
        app.selectRow("#hardware", "disk");
        camera.take(MANUAL.resolve("hardware.png"));

        app.click("#tab-console");
        camera.take(MANUAL.resolve("console.png"));
        app.select("db-replica");
        app.click("#tab-block-jobs");
        camera.take(MANUAL.resolve("block-jobs.png"));
        BackupSteps.open(app, "db-primary");
        app.awaitText("#backups", "Incremental");
        camera.take(MANUAL.resolve("backups.png"));
        new MigrationSteps(app).toChecks("web-2", "borealis");
        camera.take(MANUAL.resolve("migration-plan.png"));
        app.robot.interact(Camera::closeSheet);
        app.click("aurora");
        app.menu("host", "evacuate");
        app.awaitText("#batch-standing", "will move");
        camera.take(MANUAL.resolve("maintenance.png"));
        app.robot.interact(Camera::closeSheet);
        app.runMenuItem("backup-plans");
        app.click("#new-plan");
        app.fill("#field-name", "Nightly");
        app.fill("#field-folder", "/srv/backups");
        camera.take(MANUAL.resolve("backup-plan.png"));
        app.robot.interact(Camera::closeSheet);
        app.robot.interact(Camera::closeSheet);
        BackupSteps.open(app, "db-primary");
        app.awaitText("#backups", "Incremental");
        app.robot.interact(Offered::selectFirstRows);
        app.click("Restore…");
        app.choose("#field-mode", "A new machine");
        camera.take(MANUAL.resolve("restore.png"));
        app.robot.interact(Camera::closeSheet);
        app.click("Add connection…");
        app.fill("#host", "hail.invalid");
        camera.take(MANUAL.resolve("add-connection.png"));
    }

    @Test
    void wizardsForTheManual() throws IOException {
        CreationSteps creation = new CreationSteps(app);
        creation.begin("download");
        app.click("Debian 13");
        camera.take(MANUAL.resolve("new-machine.png"));
        app.robot.interact(Camera::closeSheet);
        takeSettings("Debian 13.1.0 amd64 n", "debian-13.1.0-amd64-netinst.iso", "new-settings.png");
        takeSettings("CCCOMA_X64FRE_EN-US_DV9", "Win11_24H2_English_x64.iso", "windows-11.png");

        creation.begin("import");
        app.fill(
                "#field-file",
                Files.writeString(home.resolve("wiki.ovf"), APPLIANCE).toString());
        app.click("#skip-settings");
        app.awaitText("#creation-steps", "Define");
        camera.take(MANUAL.resolve("import.png"));
    }

    @Test
    void everything() throws IOException {
        Tour tour =
                new Tour(app, camera, place -> camera.takeInBothThemes(GALLERY, "%03d-%s".formatted(++taken, place)));
        tour.ofMachines();
        tour.ofHosts();
        assertThat(Pattern.compile("\\*\\*(.*?)\\*\\*")
                        .matcher(Files.readString(Lab.PROJECT.resolve("docs/virsh.md")))
                        .results()
                        .flatMap(place -> Stream.of(place.group(1).split(" › ")))
                        .distinct()
                        .filter(place -> camera.words.stream()
                                .noneMatch(word ->
                                        word.replaceAll("_|…|( \\(.*)", "").equals(place))))
                .as("places of docs/virsh.md that the window lacks")
                .isEmpty();
        assertThat(camera.clipped).isEmpty();
    }

    private void takeSettings(String label, String disc, String picture) throws IOException {
        new CreationSteps(app).begin("iso");
        app.fill(
                "#field-file",
                Files.write(home.resolve(disc), DiscImage.of(label, Map.of())).toString());
        app.click("#to-settings");
        camera.take(MANUAL.resolve(picture));
        app.robot.interact(Camera::closeSheet);
    }
}
