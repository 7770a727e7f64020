package org.virtloom.ui.plans;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.model.plan.Plan;
import org.virtloom.model.plan.PlanHistory;
import org.virtloom.model.plan.PlanRun;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.text.DecodedText;
import org.virtloom.model.text.HeapRoom;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.UserFiles;

/** Plans and their runs on the disk. A plans file that cannot be parsed is never overwritten. */
public record PlanFiles(AppFolders folders) implements PlanStore {
    private static final Logger LOG = LoggerFactory.getLogger(PlanFiles.class);
    private static final int SIZE_LIMIT_MEBIBYTES = 64;
    // A file lock belongs to the whole process, and closing any channel to that file releases it.
    private static final Set<Path> TURNS = ConcurrentHashMap.newKeySet();
    private static final Object WRITING = new Object();

    private interface Content {
        String get() throws InputException, IOException;
    }

    public Path plansFile() {
        return folders.config().resolve("plans.json");
    }

    public Path runsFile() {
        return folders.state().resolve("plan-runs.json");
    }

    @Override
    public List<Plan> plans() throws InputException {
        return Files.notExists(plansFile())
                ? List.of()
                : PlanJson.read(JsonFields.parse(plansFile(), read(plansFile())));
    }

    /** Runs that cannot be read must not stop the plans, so they count as none. */
    @Override
    public Map<String, PlanHistory> histories() throws InputException {
        return readRuns().orElse(Map.of());
    }

    @Override
    public void change(UnaryOperator<List<Plan>> change) throws InputException {
        write(plansFile(), () -> PlanJson.write(change.apply(plans())));
    }

    @Override
    public void note(Plan plan, PlanRun run) throws InputException {
        write(runsFile(), () -> {
            Optional<Map<String, PlanHistory>> known = readRuns();
            if (known.isEmpty()) {
                Files.move(
                        runsFile(), runsFile().resolveSibling("plan-runs.json.damaged-" + System.currentTimeMillis()));
            }
            Map<String, PlanHistory> all = new TreeMap<>(known.orElse(Map.of()));
            all.put(plan.id(), all.getOrDefault(plan.id(), PlanHistory.NONE).with(run));
            return HistoryJson.write(all);
        });
    }

    @Override
    public Optional<Turn> takeTurn() throws InputException {
        Path file = folders.state().resolve("plan-turn.lock").toAbsolutePath();
        if (!TURNS.add(file)) {
            return Optional.empty();
        }
        Optional<Turn> turn = Optional.empty();
        try {
            FileChannel channel = open(file);
            try {
                turn = Optional.ofNullable(channel.tryLock()).map(lock -> () -> release(file, channel));
            } finally {
                if (turn.isEmpty()) {
                    channel.close();
                }
            }
            return turn;
        } catch (IOException e) {
            throw new InputException(UserFiles.about(file, UserFiles.cause(e)));
        } finally {
            if (turn.isEmpty()) {
                TURNS.remove(file);
            }
        }
    }

    /** Empty if the file is damaged. */
    private Optional<Map<String, PlanHistory>> readRuns() throws InputException {
        if (Files.notExists(runsFile())) {
            return Optional.of(Map.of());
        }
        String text = read(runsFile());
        try {
            return Optional.of(HistoryJson.read(JsonFields.parse(runsFile(), text)));
        } catch (InputException damage) {
            if (damage.text().contains("plans.file.newer")) {
                throw damage;
            }
            LOG.info("{}", damage.getMessage());
            return Optional.empty();
        }
    }

    private static String read(Path file) throws InputException {
        byte[] content = UserFiles.read(file, SIZE_LIMIT_MEBIBYTES);
        try {
            return DecodedText.of(new HeapRoom().take(content, HeapRoom.Format.JSON))
                    .text();
        } catch (InputException e) {
            throw new InputException(UserFiles.about(file, e.text()));
        }
    }

    private static void write(Path file, Content content) throws InputException {
        synchronized (WRITING) {
            try (FileChannel guard = open(file.resolveSibling("plans.lock"))) {
                guard.lock();
                DraftFile.writePrivate(file, content.get().getBytes(UTF_8));
            } catch (IOException e) {
                throw new InputException(UserFiles.about(file, UserFiles.cause(e)));
            }
        }
    }

    private static FileChannel open(Path lock) throws IOException {
        Files.createDirectories(requireNonNull(lock.toAbsolutePath().getParent()));
        return FileChannel.open(lock, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    }

    private static void release(Path file, FileChannel channel) {
        try {
            channel.close();
        } catch (IOException e) {
            LOG.info("{} was not closed: {}", file, e.toString());
        } finally {
            TURNS.remove(file);
        }
    }
}
