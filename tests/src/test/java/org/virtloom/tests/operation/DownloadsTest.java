package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.UUID;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.api.creation.HostOffers;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.operation.create.CreateMachine;
import org.virtloom.connection.web.Web;
import org.virtloom.model.check.Verdict;
import org.virtloom.model.creation.Hardware;
import org.virtloom.model.creation.HostOffer;
import org.virtloom.model.creation.InstallPlan;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.creation.MachineRequest;
import org.virtloom.model.creation.Origin;
import org.virtloom.model.media.DiscImage;
import org.virtloom.model.os.Download;
import org.virtloom.model.os.OsProfile;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.storage.Volume;
import org.virtloom.model.text.InputException;
import org.virtloom.model.uri.WebAddress;
import org.virtloom.tests.contract.OnEachDriver;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabWeb;
import org.virtloom.tests.lab.Operations;

/** Machines made from downloads, against a web server of the test's own. */
@Tag("creation")
class DownloadsTest {
    private static final int BREAK = 100_000;

    private final LabWeb web = new LabWeb();
    private final byte[] disc = disc(1);

    @AfterEach
    void stopServer() {
        web.close();
    }

    @OnEachDriver
    void aBrokenDownloadGoesOnIsVerifiedAndServesTheNextMachine(Testbed bed) throws IOException {
        web.serve("/mirror/setup.iso", disc);
        web.serve(
                "/SHA256SUMS",
                LabWeb.sha256(new byte[1]) + "  other-setup.iso\n" + LabWeb.sha256(disc) + " *setup.iso\n");
        Download download = download(web.redirect("/setup.iso", "/mirror/setup.iso"), "");
        web.breakAt(BREAK, 1);
        CreateMachine first = create(bed, "first", download);
        assertThat(bed.check(first).findings()).noneMatch(finding -> finding.is(Verdict.BLOCKER));
        assertThat(web.requests).as("before the user has pressed Create").isEmpty();

        assertThat(bed.succeed(first).text().contains("download.keptVerified")).isTrue();
        assertThat(web.requests).contains("/mirror/setup.iso bytes=" + BREAK + "-");
        assertThat(stored(bed, download)).isEqualTo(disc);
        assertThat(cached(bed)).isEmpty();

        web.requests.clear();
        bed.succeed(create(bed, "second", download));
        assertThat(web.requests).isEmpty();
        assertThat(bed.first().files()).containsExactlyInAnyOrder("first.qcow2", "second.qcow2", download.volumeName());
    }

    @Test
    @ExtendWith(Testbeds.class)
    void aLaterAttemptGoesOnUnlessTheFileHasChanged(Testbed bed) throws IOException {
        Download download = download(web.serve("/setup.iso", disc), "");
        for (String name : List.of("same", "changed")) {
            web.breakAt(BREAK, Integer.MAX_VALUE);
            assertThat(bed.run(create(bed, name, download)).text().contains("download.broken"))
                    .isTrue();
            assertThat(bed.first().machines()).doesNotContain(name);
            web.breakAt(0, 0);
            byte[] now = name.equals("same") ? disc : disc(2);
            web.serve("/setup.iso", now);
            web.requests.clear();
            assertThat(bed.succeed(create(bed, name, download)).text().contains("download.keptUnverified"))
                    .isTrue();
            assertThat(web.requests).contains("/setup.iso bytes=" + BREAK + "-");
            assertThat(stored(bed, download)).isEqualTo(now);
            bed.first()
                    .ask(new VolumeDelete(new Volumes(bed.first().driver)
                            .lookUp(TestHost.POOL, download.volumeName())
                            .join()));
        }
    }

    @Test
    @ExtendWith(Testbeds.class)
    void whatWillNotDoIsNamedAndLeavesNothing(Testbed bed) {
        Map<Download, String> causes = Map.of(
                download(web.serve("/damaged.iso", disc), LabWeb.sha256(disc(2))), "checksum is wrong",
                download(web.serve("/page.iso", "<!DOCTYPE html><html>Choose a mirror</html>"), ""), "web page",
                download(web.serve("/zeros.iso", new byte[1 << 16]), ""), "not an installation disc",
                download(web.url("/absent.iso"), ""), "404",
                download(web.redirect("/round.iso", "/round.iso"), ""), "too many times",
                download(web.redirect("/local.iso", "file:///nonexistent/setup.iso"), ""), "not followed");
        causes.forEach((download, cause) -> {
            assertThat(Operations.refusal(bed.run(create(bed, "never", download))))
                    .contains(cause, download.fileName());
            assertThat(bed.first().files()).isEmpty();
            assertThat(bed.first().machines()).isEmpty();
            assertThat(cached(bed)).isEmpty();
        });
    }

    @Test
    void theProxyOfTheEnvironmentIsUsedUnlessTheServerIsExempt(@TempDir Path home) {
        web.serve("/note", "through");
        Web proxied = new Web(Drivers.environment(home, Map.of("http_proxy", web.url(""))));
        assertThat(proxied.text(new WebAddress("http://mirror.invalid/note"))).contains("through");
        Web exempt = new Web(
                Drivers.environment(home, Map.of("HTTP_PROXY", web.url(""), "NO_PROXY", "other.invalid, 127.0.0.1")));
        assertThat(exempt.text(new WebAddress(web.url("/note")))).contains("through");
        assertThat(web.requests).containsExactly("http://mirror.invalid/note", "/note");
    }

    @OnEachDriver
    void anOverlayFitsTheDiskThatArrived(Testbed bed) {
        byte[] disk = new byte[3 << 20];
        disk[510] = 0x55;
        disk[511] = (byte) 0xaa;
        Download download =
                new Download("", "", "", new WebAddress(web.serve("/system.raw", disk)), Download.Kind.DISK, "");
        bed.succeed(create(bed, "server", new Origin.Disk(new Origin.OnTheWeb(download, false))));
        Volume overlay = new Volumes(bed.first().driver)
                .describe(TestHost.POOL, "server.qcow2")
                .join();
        assertThat(overlay.size().capacity()).isEqualTo(disk.length);
        assertThat(overlay.backing()).isEqualTo(bed.first().path(download.volumeName()));
        bed.first()
                .daemon()
                .ifPresent(daemon ->
                        assertThat(daemon.qemuImg("info", overlay.path())).contains("backing file format: raw"));
    }

    private static CreateMachine create(Testbed bed, String name, Download download) {
        return create(bed, name, new Origin.Disc(new Origin.OnTheWeb(download, false)));
    }

    private static CreateMachine create(Testbed bed, String name, Origin origin) {
        TestHost host = bed.first();
        HostOffer offer =
                new HostOffers(host.driver).read(host.host().uri(), "").join();
        MachineRequest request = new MachineRequest(
                origin,
                new Hardware(
                        name,
                        UUID.randomUUID(),
                        OsProfile.builtIn().get(0),
                        64,
                        1,
                        Hardware.Firmware.OWN,
                        Optional.empty(),
                        MachineDefaults.USUAL),
                TestHost.POOL,
                TestHost.DISK_BYTES,
                Optional.empty(),
                Optional.empty());
        try {
            return new CreateMachine(host.host(), new InstallPlan(offer, request, host.files()).blueprint(), false);
        } catch (InputException e) {
            throw new AssertionError(e);
        }
    }

    private static Download download(String url, String checksum) {
        return new Download("", "", "", new WebAddress(url), Download.Kind.DISC, checksum);
    }

    private static byte[] disc(long seed) {
        byte[] content = new byte[3 * BREAK];
        new Random(seed).nextBytes(content);
        return DiscImage.of("SETUP", Map.of("data", content));
    }

    private static byte[] stored(Testbed bed, Download download) {
        Volumes volumes = new Volumes(bed.first().driver);
        return volumes.head(
                        volumes.describe(TestHost.POOL, download.volumeName()).join(), 1 << 20)
                .join();
    }

    private static String[] cached(Testbed bed) {
        return AppFolders.of(bed.first().host().endpoint().environment())
                .cache()
                .resolve("downloads-1")
                .toFile()
                .list();
    }
}
