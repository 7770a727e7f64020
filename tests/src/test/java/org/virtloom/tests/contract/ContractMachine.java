package org.virtloom.tests.contract;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.calls.DomainDefine;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.DomainStart;
import org.virtloom.connection.calls.SnapshotCreate;
import org.virtloom.connection.calls.SnapshotFlags;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.ErrorCode;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Event;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.storage.NewImage;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.DomainSamples;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.Waits;

/** A running machine with one qcow2 disk, set up and watched through the driver alone. */
public final class ContractMachine implements AutoCloseable {
    private static final long DISK_BYTES = 8 << 20;

    public final Driver driver;
    public final DomainRef ref;
    public final List<Event> events = new CopyOnWriteArrayList<>();
    private final Optional<LabHost> host;
    private final Path folder;
    private final Deque<Runnable> cleanUp = new ArrayDeque<>();

    private ContractMachine(Optional<LabHost> host, Path folder) {
        this.host = host;
        this.folder = folder;
        driver = Drivers.open(host.map(LabHost::uri).orElseGet(this::simulatedHost));
        cleanUp.push(driver::close);
        driver.addEventListener(events::add);
        new Domains(driver).subscribe().join();
        NewImage disk = new NewImage(new Disks.Image(path("base"), "qcow2"), DISK_BYTES, Optional.empty());
        new ImageSurvey(driver).create(List.of(disk), made -> {}).join();
        UUID uuid = UUID.randomUUID();
        String xml = DomainSamples.diskless("contract-" + uuid.toString().substring(0, 8), uuid)
                .replace("<devices>", """
                        <devices>
                          <disk type='file' device='disk'>
                            <driver name='qemu' type='qcow2'/><source file='%s'/><target dev='vda' bus='virtio'/>
                          </disk>
                        """.formatted(path("base")));
        ref = driver.call(new DomainDefine(xml, 0)).join();
        host.ifPresent(real -> cleanUp.push(() -> real.discard(uuid)));
        driver.call(new DomainStart(ref)).join();
    }

    public static ContractMachine on(LabHost host) {
        return new ContractMachine(
                Optional.of(host),
                Path.of(Commands.output(
                        host.asOwner(List.of("mktemp", "-d", "-p", host.folder().toString())))));
    }

    public static ContractMachine simulated() {
        return new ContractMachine(Optional.empty(), Path.of("/images"));
    }

    /** A second host of the same kind, which lasts as long as this machine. */
    public Driver destination() {
        Optional<LabHost> other = host.map(first -> LabHost.start(first.system()));
        other.ifPresent(real -> cleanUp.push(real::close));
        Driver opened = Drivers.open(other.map(LabHost::uri).orElseGet(this::simulatedHost));
        cleanUp.push(opened::close);
        return opened;
    }

    public <R> R ask(Call<R> call) {
        return driver.call(call).join();
    }

    public void assertRefuses(Call<?> call, ErrorCode code) {
        DriverContract.assertRefused(driver.call(call), code);
    }

    public Domain domain() {
        return new Domains(driver).read(ref.uuid()).join().orElseThrow();
    }

    /** The path of an image beside the disk. */
    public String path(String name) {
        return folder.resolve(name + ".qcow2").toString();
    }

    public boolean exists(String path) {
        return new ImageSurvey(driver).look(Set.of(path)).join().volume(path).isPresent();
    }

    public BackingChain chain() {
        return new BlockJobs(driver).chains(domain()).join().get(0);
    }

    public List<String> images() {
        return chain().images().stream().map(Disks.Image::source).toList();
    }

    /** The call that takes an external snapshot, whose overlay has its name. */
    public SnapshotCreate external(String name) {
        NewSnapshot snapshot = new NewSnapshot(
                name, "", SnapshotKind.DISK_ONLY, Map.of("vda", path(name)), Optional.empty(), false, false);
        return new SnapshotCreate(ref, snapshot.toXml(), SnapshotFlags.CREATE_DISK_ONLY);
    }

    /** Starts a copy of the disk, and waits until that is ready for the pivot. */
    public void copyTo(String name) {
        BlockPlan copy = new BlockPlan.Copy(chain(), new Disks.Image(path(name), "qcow2"), false, false, "");
        new BlockJobs(driver).start(domain(), copy, 0).join();
        awaitReady();
    }

    public void awaitReady() {
        Waits.await()
                .until(() -> chain().mirror().filter(BackingChain.Mirror::ready).isPresent());
    }

    @Override
    public void close() {
        cleanUp.forEach(Runnable::run);
    }

    private String simulatedHost() {
        try {
            Path file = Files.writeString(Files.createTempFile("host", ".xml"), """
                    <node xmlns:sim='urn:virtloom:simulator'>
                      <sim:externalSnapshot/>
                      <pool type='dir'><name>images</name><capacity unit='GiB'>9</capacity><target><path>/images</path></target></pool>
                    </node>
                    """);
            cleanUp.push(() -> file.toFile().delete());
            return "test://" + file;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
