package org.virtloom.ui.charts;

import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.driver.Scheduler;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.stats.Resolution;
import org.virtloom.model.stats.Timeline;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;

/**
 * The charts' history on the disk: a file for each machine, named by its UUID. No file stays open, and each use holds
 * the folder's lock, so any number of Virtloom instances can read and add to it. One thread at a time may use an
 * instance.
 */
public final class ChartFolder {
    /** A file that was not written for this long holds nothing that a chart shows. */
    static final Duration KEPT = Resolution.TWO_HOURS.reach();

    private static final Logger LOG = LoggerFactory.getLogger(ChartFolder.class);
    private static final Pattern OWN_FILE = Pattern.compile("[-0-9a-f]{36}\\.chart(\\.damaged-\\d+|\\.\\d+\\.draft)?");
    private static final Duration LOCK_PATIENCE = Duration.ofSeconds(10);

    // Two instances may differ by the current minute, and the clock may be adjusted slightly.
    private static final Duration CLOCK_SLACK = Duration.ofMinutes(10);
    // A file lock belongs to the whole process, and closing any channel to that file releases it.
    private static final Object IN_USE = new Object();

    private interface Work<T> {
        T run() throws IOException;
    }

    private final Path folder;
    private final Consumer<Text> warn;
    private final List<Path> setAside = new ArrayList<>();
    private @Nullable RoundRobinFiles files;

    public ChartFolder(Path folder, Consumer<Text> warn) {
        this.folder = folder;
        this.warn = warn;
    }

    public Path path() {
        return folder;
    }

    /** Appends each machine's new minutes. An error in one file is thrown only after the other files are written. */
    public void append(Map<UUID, Timeline> minutes) throws IOException {
        Files.createDirectories(folder);
        locked(() -> {
            IOException failure = null;
            for (Map.Entry<UUID, Timeline> entry : minutes.entrySet()) {
                try {
                    append(fileOf(entry.getKey()), entry.getValue());
                } catch (IOException e) {
                    failure = e;
                }
            }
            if (failure != null) {
                throw failure;
            }
            return Done.DONE;
        });
    }

    public Timeline read(UUID machine, Resolution resolution) throws IOException {
        Path file = fileOf(machine);
        return Files.notExists(file)
                ? Timeline.EMPTY
                : locked(() -> {
                    try {
                        return Files.exists(file) ? files().read(file, resolution) : Timeline.EMPTY;
                    } catch (CheckedFile.Damaged damage) {
                        setAside(file, damage);
                    } catch (CheckedFile.Newer newer) {
                        warn.accept(Text.of("performance.history.newer", folder));
                    }
                    return Timeline.EMPTY;
                });
    }

    /** Removes the files of machines that were deleted or have not run for a month, and old damaged ones. */
    public void expire(Instant now) throws IOException {
        remove(Optional.of(now.minus(KEPT)));
    }

    public void clear() throws IOException {
        remove(Optional.empty());
    }

    public long bytes() throws IOException {
        return ownFiles().stream().mapToLong(file -> file.toFile().length()).sum();
    }

    private void append(Path file, Timeline minutes) throws IOException {
        try {
            long stored = files().append(file, minutes);
            if (stored - minutes.rows().get(minutes.rows().size() - 1).epochMillis() > CLOCK_SLACK.toMillis()) {
                warn.accept(Text.of("performance.history.ahead"));
            }
        } catch (CheckedFile.Damaged damage) {
            setAside(file, damage);
            files().append(file, minutes);
        } catch (CheckedFile.Newer newer) {
            warn.accept(Text.of("performance.history.newer", folder));
        }
    }

    private void setAside(Path file, CheckedFile.Damaged damage) throws IOException {
        LOG.info("{} is damaged: {}", file, damage.getMessage());
        setAside.add(
                Files.move(file, file.resolveSibling(file.getFileName() + ".damaged-" + System.currentTimeMillis())));
    }

    private void remove(Optional<Instant> writtenBefore) throws IOException {
        if (Files.isDirectory(folder)) {
            locked(() -> {
                for (Path file : ownFiles()) {
                    if (writtenBefore.isEmpty()
                            || Files.getLastModifiedTime(file).toInstant().isBefore(writtenBefore.get())) {
                        Files.deleteIfExists(file);
                    }
                }
                return Done.DONE;
            });
        }
    }

    private List<Path> ownFiles() throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(file ->
                            OWN_FILE.matcher(String.valueOf(file.getFileName())).matches())
                    .toList();
        }
    }

    private <T> T locked(Work<T> work) throws IOException {
        synchronized (IN_USE) {
            try (FileChannel lock =
                    FileChannel.open(folder.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                acquire(lock);
                return work.run();
            } finally {
                tellDamage();
            }
        }
    }

    // A suspended instance that holds the lock must not block this one for ever. Closing the channel ends the wait.
    private static void acquire(FileChannel lock) throws IOException {
        AtomicBoolean waiting = new AtomicBoolean(true);
        Scheduler.SYSTEM.after(LOCK_PATIENCE, Runnable::run, () -> {
            if (waiting.getAndSet(false)) {
                try {
                    lock.close();
                } catch (IOException e) {
                    LOG.info("The wait for the charts' lock was not ended: {}", e.toString());
                }
            }
        });
        try {
            lock.lock();
        } catch (ClosedChannelException late) {
            LOG.debug("The charts' lock was not given in time", late);
        }
        if (!waiting.getAndSet(false) || !lock.isOpen()) {
            throw new IOException(Messages.get("performance.history.busy"));
        }
    }

    private void tellDamage() {
        if (setAside.size() == 1) {
            warn.accept(Text.of("performance.history.damaged", setAside.get(0)));
        } else if (!setAside.isEmpty()) {
            warn.accept(Text.of("performance.history.manyDamaged", setAside.size(), folder));
        }
        setAside.clear();
    }

    private Path fileOf(UUID machine) {
        return folder.resolve(machine + ".chart");
    }

    private RoundRobinFiles files() {
        if (files == null) {
            files = new RoundRobinFiles();
        }
        return files;
    }
}
