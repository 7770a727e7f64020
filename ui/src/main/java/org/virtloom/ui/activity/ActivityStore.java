package org.virtloom.ui.activity;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.driver.Worker;
import org.virtloom.connection.simulator.Simulator;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.Activity;
import org.virtloom.model.activity.ActivityMerge;
import org.virtloom.model.activity.ActivityRecord;
import org.virtloom.model.activity.ActivitySink;
import org.virtloom.model.activity.EventRecord;
import org.virtloom.model.activity.FoundChanges;
import org.virtloom.model.activity.HostRef;
import org.virtloom.model.activity.JobRecord;
import org.virtloom.model.activity.KnownMachine;
import org.virtloom.model.activity.MachineRef;
import org.virtloom.model.activity.Source;
import org.virtloom.model.domain.EventKind;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Redaction;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.settings.SettingsFile;

/**
 * Stores the records of this instance and, after {@link #watch}, reads those of all instances. Any thread may use it.
 * It works on its own thread, so only closing waits for the disk.
 */
public final class ActivityStore implements ActivitySink, AutoCloseable {
    /**
     * The limit for records that are only in memory: those of the demo, and all records while saving is off or fails.
     */
    static final int MOST_UNSAVED = 10_000;

    private static final Duration GATHERING = Duration.ofMillis(200);
    private static final Duration BETWEEN_READS = Duration.ofSeconds(2);
    private static final int RECORDS_A_MILLISECOND = 50;
    private static final Duration CLOSING = Duration.ofSeconds(30);
    private static final Pattern SET_ASIDE = Pattern.compile(".*" + Pattern.quote(ActivityFolder.DAMAGED) + "\\d+");

    private final String writer = Writers.newName();
    private final Source source;
    private final boolean onDisk;
    private final ActivityFolder folder;
    private final Journal journal;
    private final LastStates states;
    private final Worker worker = new Worker("activity");
    private final Set<String> demoHosts =
            Simulator.demoHosts().stream().map(LibvirtUri::toString).collect(Collectors.toSet());
    private final AtomicLong lastId = new AtomicLong();
    private final ActivityMerge merge = new ActivityMerge();
    private final Map<String, ActivityRecord> pending = new LinkedHashMap<>();
    private final Map<String, ActivityRecord> unsaved = new LinkedHashMap<>();
    private final Map<String, JobRecord> ownRunning = new HashMap<>();
    private final Set<String> lastingHosts = new HashSet<>();
    private List<JobRecord> othersRunning = List.of();
    private Optional<Consumer<Activity>> watcher = Optional.empty();
    private boolean keeping;
    private boolean demoShown;
    private boolean due;
    private boolean stale = true;

    private ActivityStore(AppFolders folders, Source source, boolean onDisk, Consumer<String> warnings) {
        this.source = source;
        this.onDisk = onDisk;
        folder = new ActivityFolder(folders.activity(), warnings);
        journal = new Journal(folder);
        states = new LastStates(folder);
    }

    /** The demo neither reads nor writes. {@code warnings} is called on the store's thread. */
    public static ActivityStore forWindow(AppFolders folders, boolean demo, Consumer<String> warnings) {
        return new ActivityStore(folders, Source.WINDOW, !demo, warnings);
    }

    /** Saves Activity unless that is switched off in the window's preferences. */
    public static ActivityStore forCommand(Environment environment, Source source, Consumer<String> warnings) {
        AppFolders folders = AppFolders.of(environment);
        ActivityStore store = new ActivityStore(folders, source, true, warnings);
        store.worker.execute(() -> store.keeping = new SettingsFile(folders.settingsFile(), warnings)
                .peek()
                .preferences()
                .keepActivity());
        return store;
    }

    @Override
    public String writer() {
        return writer;
    }

    @Override
    public Source source() {
        return source;
    }

    /** Records that are already saved stay on the disk, and are still shown. */
    public void setKeeping(boolean keep) {
        worker.execute(() -> keeping = keep && onDisk);
    }

    /** While demo hosts are shown, a job without a host is not saved, since it may belong to the demo. */
    public void setDemoShown(boolean shown) {
        worker.execute(() -> demoShown = shown);
    }

    @Override
    public void put(ActivityRecord record) {
        worker.execute(() -> take(record));
    }

    public EventRecord event(long millis, HostRef host, Optional<MachineRef> machine, EventKind kind, String detail) {
        return new EventRecord(
                nextId(), writer, millis, OptionalLong.empty(), host, machine, kind, Redaction.withoutSecrets(detail));
    }

    /**
     * Records what has changed since the host was last seen.
     *
     * @param lasting whether the host still exists after this run; false for a simulated host
     */
    public void listed(HostRef host, boolean lasting, Map<UUID, KnownMachine> machines, long millis) {
        worker.execute(() -> {
            if (lasting) {
                lastingHosts.add(host.uri());
            }
            lastSeen(host.uri())
                    .ifPresent(before -> FoundChanges.between(before.machines(), machines)
                            .forEach(found -> take(new EventRecord(
                                    nextId(),
                                    writer,
                                    millis,
                                    OptionalLong.of(Math.min(millis, before.millis())),
                                    host,
                                    Optional.of(found.machine()),
                                    found.kind(),
                                    found.detail()))));
            states.set(host.uri(), machines, millis);
            workSoon();
        });
    }

    /**
     * Records the states of a host's machines at a time. An empty value means that the machine was removed.
     * {@code last} marks the connection's final report.
     */
    public void seen(HostRef host, Map<UUID, Optional<KnownMachine>> changes, long millis, boolean last) {
        worker.execute(() -> {
            states.update(host.uri(), changes, millis, last);
            workSoon();
        });
    }

    /** Reads all stored records, and calls the listener now and after each change, on the store's thread. */
    public void watch(Consumer<Activity> listener) {
        worker.execute(() -> {
            watcher = Optional.of(listener);
            work();
            worker.every(BETWEEN_READS, this::read);
        });
    }

    /** Deletes all records, the last known states, and the files that were set aside. */
    public CompletableFuture<Done> clear() {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        deleteFiles();
                    } catch (IOException e) {
                        throw new CompletionException(new InputException(folder.describe(e)));
                    }
                    pending.clear();
                    unsaved.clear();
                    ownRunning.values().forEach(this::take);
                    stale = true;
                    read();
                    return Done.DONE;
                },
                worker);
    }

    /** Waits until everything is written. A job that is still running is recorded with an unknown outcome. */
    @Override
    public void close() {
        worker.execute(() -> {
            List.copyOf(ownRunning.values()).forEach(job -> take(job.abandoned(System.currentTimeMillis())));
            save();
        });
        worker.finish(CLOSING);
    }

    private void deleteFiles() throws IOException {
        if (onDisk && Files.exists(folder.path)) {
            folder.locked(() -> {
                journal.delete();
                states.delete();
                for (Path file : folder.list(SET_ASIDE)) {
                    Files.deleteIfExists(file);
                }
                return Done.DONE;
            });
        }
    }

    private String nextId() {
        return writer + "-" + Long.toString(lastId.incrementAndGet(), Character.MAX_RADIX);
    }

    private Optional<LastStates.Seen> lastSeen(String uri) {
        try {
            return isSaved(uri) ? states.latest(uri) : states.known(uri);
        } catch (IOException e) {
            folder.tellOfFailure(e);
            return states.known(uri);
        }
    }

    private boolean isSaved(String uri) {
        return keeping && lastingHosts.contains(uri);
    }

    private void take(ActivityRecord record) {
        if (record instanceof JobRecord job) {
            ownRunning.compute(job.id(), (id, before) -> job.isRunning() ? job : null);
        }
        boolean ofDemo = record.hosts().isEmpty()
                ? demoShown
                : record.hosts().stream().map(HostRef::uri).anyMatch(demoHosts::contains);
        if (keeping && !ofDemo) {
            pending.put(record.id(), record);
        } else {
            holdInMemory(record);
        }
        workSoon();
    }

    private void holdInMemory(ActivityRecord record) {
        unsaved.put(record.id(), record);
        if (unsaved.size() > MOST_UNSAVED) {
            unsaved.remove(unsaved.keySet().iterator().next());
        }
        stale = true;
    }

    private void workSoon() {
        if (!due) {
            due = true;
            // Merging takes longer with more records, so wait longer too. Otherwise busy hosts would keep it running
            // constantly.
            worker.after(GATHERING.plusMillis(journal.records().size() / RECORDS_A_MILLISECOND), this::work);
        }
    }

    private void work() {
        due = false;
        save();
        read();
    }

    // Save the records first. If only the states were saved, the changes in those records would never be detected
    // again.
    private void save() {
        try {
            if (!pending.isEmpty()) {
                journal.append(pending.values());
                unsaved.keySet().removeAll(pending.keySet());
                pending.clear();
            }
            states.save(this::isSaved);
        } catch (IOException e) {
            pending.values().forEach(this::holdInMemory);
            pending.clear();
            folder.tellOfFailure(e);
        }
    }

    private void read() {
        if (watcher.isEmpty()) {
            return;
        }
        try {
            stale |= onDisk && journal.read();
        } catch (IOException e) {
            folder.tellOfFailure(e);
        }
        if (stale || !othersRunning.stream().allMatch(Writers::stillRuns)) {
            stale = false;
            watcher.get().accept(merge.of(allRecords()));
        }
    }

    private List<ActivityRecord> allRecords() {
        List<ActivityRecord> all = new ArrayList<>();
        List<JobRecord> running = new ArrayList<>();
        Stream.concat(
                        journal.records().values().stream().filter(record -> !unsaved.containsKey(record.id())),
                        unsaved.values().stream())
                .forEach(record -> {
                    if (!(record instanceof JobRecord job
                            && job.isRunning()
                            && !job.writer().equals(writer))) {
                        all.add(record);
                    } else if (Writers.stillRuns(job)) {
                        all.add(job);
                        running.add(job);
                    } else {
                        all.add(job.abandoned(job.endMillis()));
                    }
                });
        othersRunning = running;
        return all;
    }
}
