package org.virtloom.tests.operation;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.Connector;
import org.virtloom.connection.api.Refs;
import org.virtloom.connection.api.backup.BackupFolders;
import org.virtloom.connection.api.block.BlockJobs;
import org.virtloom.connection.api.domain.Domains;
import org.virtloom.connection.api.host.HostChoices;
import org.virtloom.connection.api.snapshot.Checkpoints;
import org.virtloom.connection.api.snapshot.Snapshots;
import org.virtloom.connection.api.storage.ImageSurvey;
import org.virtloom.connection.api.storage.Volumes;
import org.virtloom.connection.calls.DomainRef;
import org.virtloom.connection.calls.PoolLookup;
import org.virtloom.connection.calls.VolumeCreate;
import org.virtloom.connection.calls.VolumeDelete;
import org.virtloom.connection.calls.VolumeRef;
import org.virtloom.connection.calls.VolumeUpload;
import org.virtloom.connection.driver.DataStream;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.host.UnattendedHost;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.backup.BackUp;
import org.virtloom.connection.operation.backup.RunningBackup;
import org.virtloom.connection.operation.blockjob.BlockJobSteering;
import org.virtloom.connection.operation.blockjob.FollowBlockJob;
import org.virtloom.connection.operation.blockjob.RunBlockJob;
import org.virtloom.connection.operation.snapshot.DeleteSnapshot;
import org.virtloom.connection.operation.snapshot.RevertToSnapshot;
import org.virtloom.connection.operation.snapshot.TakeSnapshot;
import org.virtloom.connection.transport.Endpoint;
import org.virtloom.connection.wire.Call;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.backup.Backup;
import org.virtloom.model.backup.BackupName;
import org.virtloom.model.backup.BackupRequest;
import org.virtloom.model.backup.BackupSet;
import org.virtloom.model.backup.Checkpoint;
import org.virtloom.model.backup.ManifestXml;
import org.virtloom.model.block.BlockPlan;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.device.BackingChain;
import org.virtloom.model.device.Disks;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.MemoryFile;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.snapshot.Deletion;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.snapshot.Reversion;
import org.virtloom.model.snapshot.Snapshot;
import org.virtloom.model.snapshot.SnapshotAdvice;
import org.virtloom.model.snapshot.SnapshotKind;
import org.virtloom.model.snapshot.SnapshotRules;
import org.virtloom.model.storage.NewVolume;
import org.virtloom.model.text.InputException;
import org.virtloom.tests.lab.DiskGuest;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabHost;
import org.virtloom.tests.lab.Waits;

/** Runs the operations on one machine's snapshots, block jobs and backups, and reads what they leave. */
public final class Operator implements AutoCloseable {
    public final Host host;
    public final Driver driver;

    private final UUID uuid;
    private final String folder;
    private final Consumer<BooleanSupplier> waiting;
    private final Runnable closing;

    private Operator(
            Host host, Driver driver, UUID uuid, String folder, Consumer<BooleanSupplier> waiting, Runnable closing) {
        this.host = host;
        this.driver = driver;
        this.uuid = uuid;
        this.folder = folder;
        this.waiting = waiting;
        this.closing = closing;
    }

    /** For a machine on the first host. The testbed closes everything. */
    public static Operator of(Testbed bed, Domain machine) {
        return new Operator(
                bed.first().host(),
                bed.first().driver,
                machine.uuid(),
                bed.first().path(""),
                bed::awaitThat,
                () -> {});
    }

    /** For a lab guest, in real time. New files go into {@code folder}. */
    public static Operator of(LabHost daemon, UUID guest, Path folder) {
        try {
            Endpoint endpoint =
                    Drivers.endpoint(daemon.uri(), false, Drivers.environment(Path.of("/nonexistent"), Map.of()));
            UnattendedHost connection = new UnattendedHost("lab", new Connector(), endpoint, Optional.empty());
            Host host = connection.connected().join();
            return new Operator(
                    host,
                    host.driver().join(),
                    guest,
                    folder + "/",
                    condition ->
                            Waits.await().pollInterval(Duration.ofMillis(5)).until(condition::getAsBoolean),
                    connection::close);
        } catch (InputException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public static Operator of(LabHost daemon, DiskGuest guest) {
        return of(daemon, guest.uuid(), guest.folder());
    }

    public Domain domain() {
        return new Domains(driver).read(uuid).join().orElseThrow();
    }

    public DomainRef ref() {
        return Refs.to(uuid);
    }

    public <R> R ask(Call<R> call) {
        CompletableFuture<R> answer = driver.call(call);
        await(answer::isDone);
        return answer.join();
    }

    /** The path of an image beside the disk. */
    public String path(String name) {
        return folder + name + ".qcow2";
    }

    public boolean exists(String path) {
        return new ImageSurvey(driver).look(Set.of(path)).join().volume(path).isPresent();
    }

    public void await(BooleanSupplier condition) {
        waiting.accept(condition);
    }

    public <T> Outcome<T> outcome(Job<T> job) {
        await(job.outcome()::isDone);
        return job.outcome().join();
    }

    /** Accepts no warning. */
    public <T> Outcome<T> run(Operation<?, T> operation) {
        return outcome(operation.run(Accepted.NONE));
    }

    /** Runs an operation that must succeed with only these warnings accepted. */
    public <T> Outcome<T> succeed(Operation<?, T> operation, String... accepted) {
        return assertEnds(outcome(operation.run(Accepted.ids(Set.of(accepted)))), Outcome.Kind.SUCCEEDED, "");
    }

    /** Asserts that a check stops the operation although all warnings are accepted. */
    public void assertBlocked(Operation<?, ?> operation, String... words) {
        assertEnds(outcome(operation.run(Accepted.ALL)), Outcome.Kind.BLOCKED, words);
    }

    public static <T> Outcome<T> assertEnds(Outcome<T> outcome, Outcome.Kind kind, String... words) {
        assertThat(outcome.kind()).as("%s %s", outcome.text(), outcome.detail()).isEqualTo(kind);
        assertThat(outcome.text().toString()).contains(words);
        return outcome;
    }

    /** Each as its verdict, text and advice. */
    public String findings(Operation<?, ?> operation) {
        return operation.check().join().findings().stream()
                .map(each -> each.verdict() + " " + each.text() + " " + each.advice())
                .collect(Collectors.joining("\n"));
    }

    /** Presses a job's button as soon as it is there. */
    public void press(Job<?> job, String id) {
        Supplier<Optional<Job.Action>> offered = () -> job.actions().stream()
                .filter(action -> action.id().equals(id) && action.obstacle().isEmpty())
                .findFirst();
        await(() -> job.outcome().isDone() || offered.get().isPresent());
        offered.get()
                .orElseThrow(() ->
                        new AssertionError("no " + id + ": " + job.outcome().getNow(null)))
                .run()
                .run();
    }

    public SnapshotAdvice advice() {
        return new Snapshots(driver).advice(domain()).join();
    }

    public SnapshotRules rules() {
        return new SnapshotRules(domain(), advice());
    }

    public Snapshot named(String name) {
        return advice().tree().named(name).orElseThrow();
    }

    /** Each as {@code parent>name}, with a star after the current one. */
    public List<String> tree() {
        return advice().tree().rows().stream()
                .map(row -> row.snapshot().parent() + ">" + row.snapshot().name() + (row.current() ? "*" : ""))
                .sorted()
                .toList();
    }

    public List<String> markedBroken() {
        return advice().tree().all().stream()
                .filter(Snapshot::markedBroken)
                .map(Snapshot::name)
                .sorted()
                .toList();
    }

    public TakeSnapshot taking(NewSnapshot snapshot) {
        return new TakeSnapshot(host, domain(), snapshot);
    }

    /** The files of an external snapshot are named after it. */
    public TakeSnapshot taking(String name, SnapshotKind kind) {
        Map<String, String> overlays = new HashMap<>();
        if (kind.isExternal()) {
            advice().disks()
                    .forEach(disk -> overlays.put(disk.target(), disk.target().equals("vda") ? path(name) : ""));
        }
        Optional<MemoryFile> memory =
                Optional.of(new MemoryFile(folder + name + ".memory")).filter(file -> kind == SnapshotKind.WITH_MEMORY);
        return taking(new NewSnapshot(name, "", kind, overlays, memory, false, false));
    }

    public Operator take(SnapshotKind kind, String... names) {
        Stream.of(names).forEach(name -> succeed(taking(name, kind)));
        return this;
    }

    /** {@code keepAs} is empty to keep nothing. */
    public RevertToSnapshot reverting(String name, String keepAs) {
        return new RevertToSnapshot(
                host,
                domain(),
                named(name),
                Reversion.Into.AS_RECORDED,
                false,
                Optional.of(keepAs).filter(kept -> !kept.isEmpty()));
    }

    public DeleteSnapshot deleting(String name, boolean withChildren) {
        return new DeleteSnapshot(host, domain(), Deletion.of(advice().tree(), named(name), withChildren, false));
    }

    public DeleteSnapshot forgetting(String name) {
        return new DeleteSnapshot(host, domain(), new Deletion(List.of(named(name)), true));
    }

    public BackingChain chain() {
        return new BlockJobs(driver).chains(domain()).join().get(0);
    }

    public List<String> images() {
        return chain().images().stream().map(Disks.Image::source).toList();
    }

    public BlockPlan copyTo(String path) {
        return new BlockPlan.Copy(chain(), new Disks.Image(path, "qcow2"), false, false, "");
    }

    public RunBlockJob blockJob(BlockPlan plan, long bandwidth, boolean pivot) {
        return new RunBlockJob(host, domain(), plan, bandwidth, new BlockJobSteering(pivot));
    }

    /** Merges one image into the next, and pivots if that is needed. */
    public RunBlockJob merging(int top) {
        return blockJob(new BlockPlan.Commit(chain(), top, top + 1), 0, true);
    }

    /** Takes over the disk's running job. */
    public FollowBlockJob following(boolean pivot) {
        return new FollowBlockJob(
                host,
                domain(),
                new BlockJobs(driver).on(domain(), "vda").join().orElseThrow(),
                new BlockJobSteering(pivot));
    }

    public List<Checkpoint> checkpoints() {
        return new Checkpoints(driver).list(domain()).join();
    }

    /** Backs up into the folder of the machine's disks. */
    public BackUp backingUp() {
        return new BackUp(host, domain(), BackupRequest.to(HostPaths.folder(path("any"))));
    }

    public BackupSet backups() {
        return new BackupFolders(driver)
                .read(HostPaths.folder(path("any")), Optional.of(uuid))
                .join();
    }

    /**
     * Begins a backup of the first disk as the released version did, with a record in its checkpoint and no manifest.
     */
    public RunningBackup beginOldBackup() {
        String file = path("old-vda-20300102-030400-full.qcow2");
        ask(OldBackups.begin(ref(), file));
        return new RunningBackup(List.of(file), Optional.of(OldBackups.CHECKPOINT));
    }

    @Override
    public void close() {
        closing.run();
    }

    /** Leaves a backup as it is when the program is killed before the manifest is written. */
    public void unfinish(Backup backup) {
        String pool = BackupFolders.poolFor(
                        backups().folder(), new HostChoices(driver).pools().join())
                .orElseThrow()
                .name();
        byte[] content = ManifestXml.write(backup);
        VolumeRef mark = ask(new VolumeCreate(
                ask(new PoolLookup(pool)),
                new NewVolume(pool, backup.name().file(BackupName.PENDING), content.length, "raw").toXml()));
        DataStream<Done> stream = driver.openStream(new VolumeUpload(mark, 0, content.length, 0), data -> {})
                .join();
        stream.send(content).join();
        stream.finish();
        stream.ended().join();
        ask(new VolumeDelete(new Volumes(driver)
                .lookUp(pool, backup.name().file(BackupName.MANIFEST))
                .join()));
    }
}
