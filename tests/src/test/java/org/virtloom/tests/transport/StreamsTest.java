package org.virtloom.tests.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;
import static org.virtloom.tests.lab.Waits.failureOf;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.virtloom.connection.calls.DomainLookup;
import org.virtloom.connection.calls.DomainOpenConsole;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainScreenshot;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.LibvirtException;
import org.virtloom.connection.wire.Done;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabGuest;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.LabTest;

@LabTest
@Tag("transport")
class StreamsTest {
    @Test
    void streamsCarryDataBothWaysBesideOtherCalls(LabHost host) throws IOException {
        try (LabGuest guest = LabGuest.define(host, "streams").boot();
                Driver driver = Drivers.open(host.tcpUri())) {
            DomainRef ref = driver.call(new DomainLookup(guest.uuid())).join();

            ByteArrayOutputStream heard = new ByteArrayOutputStream();
            DataStream<Done> console = driver.openStream(new DomainOpenConsole(ref, null, 0), heard::writeBytes)
                    .join();
            console.send("echo $((6 * 7))-größe\n".getBytes(UTF_8)).join();
            eventually(() -> assertThat(heard.toString(UTF_8)).contains("42-größe"));
            assertThat(failureOf(driver.openStream(new DomainOpenConsole(ref, null, 0), data -> {})))
                    .isInstanceOf(LibvirtException.class);
            console.abort();
            assertThat(failureOf(console.ended())).isInstanceOf(CancellationException.class);

            guest.virsh("suspend");
            ByteArrayOutputStream image = new ByteArrayOutputStream();
            DataStream<Optional<String>> screenshot = driver.openStream(new DomainScreenshot(ref), image::writeBytes)
                    .join();
            screenshot.ended().join();
            Path virshs = host.folder().resolve("screenshot");
            guest.virsh("screenshot", virshs.toString());
            assertThat(screenshot.reply().orElseThrow()).startsWith("image/");
            assertThat(image.toByteArray()).isEqualTo(Files.readAllBytes(virshs));
        }
    }
}
