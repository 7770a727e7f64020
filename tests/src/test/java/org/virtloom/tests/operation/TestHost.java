package org.virtloom.tests.operation;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.domain.Definitions;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.storage.Pools;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.ListVolumes;
import org.virtloom.connection.calls.PoolBuild;
import org.virtloom.connection.calls.PoolDefine;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.PoolRef;
import org.virtloom.connection.calls.PoolRefresh;
import org.virtloom.connection.calls.PoolStart;
import org.virtloom.connection.calls.PoolStop;
import org.virtloom.connection.calls.PoolUndefine;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.creation.RemovalPlan;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.storage.PoolDetails;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;

/**
 * A host with the pool {@code images}, simulated or real. A test sets it up and looks at it through a driver that is
 * never cut.
 */
public final class TestHost implements AutoCloseable {
    public static final String POOL = "images";
    public static final long DISK_BYTES = 1 << 20;

    public final Driver driver;
    final BreakableLink link;
    private final Optional<LabHost> daemon;
    private final String folder;
    private final UnattendedHost connection;

    TestHost(String name, Testbed bed, String uri, Optional<LabHost> daemon, String folder) {
        this.daemon = daemon;
        this.folder = folder;
        Endpoint endpoint;
        try {
            endpoint = Drivers.endpoint(uri, false, Drivers.environment(bed.home, Map.of()));
        } catch (InputException e) {
            throw new IllegalArgumentException(e);
        }
        driver = bed.connector.open(endpoint).join();
        link = new BreakableLink(
                name, bed.connector.beside(completedFuture(driver), endpoint), bed.scheduler, bed::cut);
        connection = new UnattendedHost(name, link, endpoint, bed.patience);
        if (daemon.isPresent()) {
            PoolRef pool = ask(new PoolDefine(
                    "<pool type='dir'><name>%s</name><target><path>%s</path></target></pool>".formatted(POOL, folder)));
            ask(new PoolBuild(pool, 0));
            ask(new PoolStart(pool));
        }
    }

    /** The host that operations run on. */
    public Host host() {
        return connection.connected().join();
    }

    /** Empty on the built-in driver. */
    public Optional<LabHost> daemon() {
        return daemon;
    }

    public <R> R ask(Call<R> call) {
        return driver.call(call).join();
    }

    /** Breaks the operation's connections now. */
    public void cutLink(Duration outage) {
        link.breakFor(outage);
    }

    /** Closes the operations' connection, as quitting does. */
    public void disconnect() {
        connection.close();
    }

    /** Connects as a second program would. Nothing of it reaches the host once {@code killed} has completed. */
    public UnattendedHost anotherProgram(Testbed bed, CompletableFuture<?> killed) {
        Endpoint endpoint = host().endpoint();
        BreakableLink own = new BreakableLink(
                "other", bed.connector.beside(completedFuture(driver), endpoint), bed.scheduler, Cut::never);
        killed.thenRun(() -> own.breakFor(Duration.ofDays(999)));
        return new UnattendedHost("other", own, endpoint, Optional.of(Duration.ZERO));
    }

    /** Ends an outage early. */
    public void mendLink() {
        link.mend();
    }

    /** The path of a file in the pool. */
    public String path(String file) {
        return folder + "/" + file;
    }

    /** Makes a small qcow2 image in the pool, and gives its path. */
    public String image(String file) {
        ask(new VolumeCreate(ask(new PoolLookup(POOL)), new NewVolume(POOL, file, DISK_BYTES, "qcow2").toXml()));
        return path(file);
    }

    /** A machine without a system, whose {@code devices} are given as XML. */
    public String xml(String name, String devices) {
        return """
                <domain type='qemu'>
                  <name>%s</name><uuid>%s</uuid><memory unit='MiB'>32</memory><vcpu current='1'>2</vcpu>
                  <os><type arch='x86_64' machine='pc'>hvm</type></os><features><acpi/></features>
                  <devices>%s<controller type='usb' model='none'/><memballoon model='none'/></devices>
                </domain>
                """.formatted(name, UUID.randomUUID(), devices);
    }

    public static String disk(String path, String target) {
        return "<disk type='file' device='disk'><driver name='qemu' type='qcow2'/><source file='%s'/><target dev='%s' bus='virtio'/></disk>"
                .formatted(path, target);
    }

    /** Defines a machine with the disk {@code NAME.qcow2}. */
    public Domain define(String name) {
        ask(new DomainDefine(xml(name, disk(image(name + ".qcow2"), "vda")), 0));
        return machine(name);
    }

    /** Defines such a machine, and starts it. */
    public Domain start(String name) {
        ask(new DomainStart(Refs.to(define(name))));
        return machine(name);
    }

    public Domain machine(String name) {
        return new Domains(driver)
                .list().join().stream()
                        .filter(domain -> domain.name().equals(name))
                        .findFirst()
                        .orElseThrow(() -> new AssertionError("there is no machine " + name));
    }

    public List<String> machines() {
        return Drivers.domainNames(driver);
    }

    /** The files in the pool's folder. */
    public List<String> files() {
        PoolRef pool = ask(new PoolLookup(POOL));
        ask(new PoolRefresh(pool));
        return ask(new ListVolumes(pool)).stream().map(VolumeRef::name).sorted().toList();
    }

    /** A daemon is left without the machines and pools that were made in the test's folder. */
    @Override
    public void close() {
        connection.close();
        if (daemon.isPresent()) {
            new Domains(driver)
                    .list()
                    .join()
                    .forEach(domain -> new Definitions(driver)
                            .remove(
                                    Refs.to(domain),
                                    new RemovalPlan(
                                            domain.persistent(),
                                            true,
                                            1,
                                            1,
                                            RemovalPlan.Fate.DELETED,
                                            RemovalPlan.Fate.DELETED))
                            .join());
            for (PoolDetails pool : new Pools(driver).list().join()) {
                PoolRef ref = new PoolRef(pool.name(), pool.uuid());
                Futures.orElse(driver.call(new PoolStop(ref)), stopped -> true, Done.DONE)
                        .join();
                Futures.orElse(driver.call(new PoolUndefine(ref)), gone -> true, Done.DONE)
                        .join();
            }
        }
        driver.close();
    }
}
