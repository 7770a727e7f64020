package org.virtloom.tests.inventory;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.connection.Connector;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.calls.BlockFlags;
import org.virtloom.connection.calls.DomainBlockCopy;
import org.virtloom.connection.calls.DomainGetBlockJobInfo;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.GetAllDomainStats;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.inventory.Inventory;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.params.TypedParams;
import org.virtloom.model.params.TypedValue;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.TestScheduler;
import org.virtloom.tests.lab.Waits;

/** Work that takes a simulated host an hour, on a clock that the test moves. */
@Tag("inventory")
class InjectedClockTest {
    private static final long MIB = 1 << 20;
    private static final String HOST = """
            <node>
              <domain type='test'>
                <name>slow</name><memory unit='MiB'>3600</memory>
                <devices>
                  <disk type='file' device='disk'>
                    <driver type='qcow2'/><source file='/images/slow.qcow2'/><target dev='vda'/>
                  </disk>
                </devices>
              </domain>
              <pool type='dir'>
                <name>images</name><capacity unit='GiB'>90</capacity><target><path>/images</path></target>
                <volume><name>slow.qcow2</name><capacity unit='GiB'>9</capacity><allocation unit='MiB'>3600</allocation></volume>
              </pool>
            </node>
            """;

    private final TestScheduler clock = new TestScheduler();
    private Driver driver;
    private Domain domain;

    @BeforeEach
    void open(@TempDir Path folder) throws Exception {
        driver = Drivers.open(new Connector(clock), "test://" + Files.writeString(folder.resolve("host.xml"), HOST));
        domain = new Domains(driver).list().join().get(0);
    }

    @AfterEach
    void close() {
        driver.close();
    }

    @Test
    void aCopyOfAnHourIsReadyWhenTheClockSaysSo() {
        BlockJobs jobs = new BlockJobs(driver);
        DomainRef ref = new DomainRef(domain.name(), domain.uuid(), 1);
        String copy = "<disk type='file'><source file='/images/copy.qcow2'/><driver type='qcow2'/></disk>";
        TypedParams limit = new TypedParams(Map.of("bandwidth", new TypedValue.Uint64(MIB)));
        driver.call(new DomainBlockCopy(ref, "vda", copy, limit, BlockFlags.COPY_TRANSIENT_JOB))
                .join();

        clock.advance(Duration.ofMinutes(59));
        assertThat(driver.call(new DomainGetBlockJobInfo(ref, "vda")).join().done())
                .isEqualTo(59 * 60 * MIB);
        assertThat(jobs.chains(domain).join().get(0).mirror())
                .map(BackingChain.Mirror::ready)
                .contains(false);

        clock.advance(Duration.ofMinutes(1));
        assertThat(jobs.chains(domain).join().get(0).mirror())
                .map(BackingChain.Mirror::ready)
                .contains(true);
    }

    @Test
    void theInventoryPollsByTheSameClock() {
        RecordingDriver recorded = new RecordingDriver(driver, call -> false);
        try (Inventory inventory = new Inventory(recorded, clock, Duration.ofHours(1), Map.of(), changes -> {})) {
            inventory.start().join();
            Waits.eventually(() -> {
                clock.advance(Duration.ofHours(1));
                assertThat(recorded.calls)
                        .filteredOn(GetAllDomainStats.class::isInstance)
                        .hasSizeGreaterThan(5);
            });
        }
    }
}
