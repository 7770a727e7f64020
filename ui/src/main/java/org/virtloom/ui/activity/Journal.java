package org.virtloom.ui.activity;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonParseException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.virtloom.connection.files.DraftFile;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.activity.ActivityRecord;

/**
 * The records on the disk, in a few append-only files with one record per line. The oldest file is eventually deleted.
 * A file that is rewritten gets a new name, so that other Virtloom instances notice. Methods block.
 */
final class Journal {
    static final int FILE_BYTES = 1 << 20;
    static final int MOST_FILES = 8;

    private static final Pattern NAME = Pattern.compile("\\d{9}-\\p{XDigit}+\\.jsonl");

    private final ActivityFolder folder;
    private final Map<String, ActivityRecord> records = new LinkedHashMap<>();
    private final Map<Path, Long> readBytes = new HashMap<>();
    private RecordJson json = new RecordJson();

    Journal(ActivityFolder folder) {
        this.folder = folder;
    }

    /** What has been read, by id. */
    Map<String, ActivityRecord> records() {
        return records;
    }

    void append(Collection<ActivityRecord> added) throws IOException {
        Deque<byte[]> lines = added.stream()
                .map(record -> (RecordJson.write(record) + "\n").getBytes(UTF_8))
                .collect(Collectors.toCollection(ArrayDeque::new));
        folder.locked(() -> {
            while (!lines.isEmpty()) {
                fill(fileWithRoom(), lines);
            }
            return Done.DONE;
        });
    }

    /** Reads what any instance has written since the last read, and returns whether there was anything. */
    boolean read() throws IOException {
        if (isRead()) {
            return false;
        }
        Map<Path, byte[]> news = folder.locked(this::unreadBytes);

        for (Map.Entry<Path, byte[]> part : news.entrySet()) {
            Lines lines = parse(part.getValue());
            lines.records.forEach(record -> records.put(record.id(), record));
            readBytes.merge(part.getKey(), (long) part.getValue().length, Long::sum);
            if (lines.damaged > 0) {
                folder.locked(() -> mend(part.getKey()));
            }
        }
        return true;
    }

    /** The caller holds the lock. */
    void delete() throws IOException {
        for (Path file : folder.list(NAME)) {
            Files.deleteIfExists(file);
        }
    }

    private boolean isRead() throws IOException {
        List<Path> files = folder.list(NAME);
        return files.size() == readBytes.size()
                && files.stream().allMatch(file -> file.toFile().length() == readBytes.getOrDefault(file, -1L));
    }

    private Map<Path, byte[]> unreadBytes() throws IOException {
        for (Path file : folder.list(NAME)) {
            if (!Files.isRegularFile(file) || Files.size(file) > ActivityFolder.LARGEST_FILE_BYTES) {
                folder.setAside(file);
            }
        }
        if (readBytes.entrySet().stream()
                .anyMatch(read ->
                        !Files.exists(read.getKey()) || read.getKey().toFile().length() < read.getValue())) {
            readBytes.clear();
            records.clear();
            json = new RecordJson();
        }
        Map<Path, byte[]> news = new LinkedHashMap<>();
        for (Path file : folder.list(NAME)) {
            try (InputStream in = Files.newInputStream(file)) {
                in.skipNBytes(readBytes.getOrDefault(file, 0L));
                news.put(file, in.readAllBytes());
            }
        }
        return news;
    }

    /** Repairs a file by keeping every readable line. Another instance may have done so already. */
    private Done mend(Path file) throws IOException {
        if (Files.exists(file)) {
            Lines lines = parse(Files.readAllBytes(file));
            DraftFile.writePrivate(
                    named(numberOf(file)),
                    lines.kept.stream()
                            .map(line -> line + "\n")
                            .collect(Collectors.joining())
                            .getBytes(UTF_8));
            folder.setAside(file, lines.damaged);
        }
        return Done.DONE;
    }

    private Lines parse(byte[] bytes) {
        Lines lines = new Lines();
        new String(bytes, UTF_8).lines().filter(line -> !line.isEmpty()).forEach(line -> {
            if (!take(line, lines)) {
                lines.damaged++;
                // If a line break was destroyed, the line is joined to its neighbours, which may still be valid.
                Stream.of(line.split("\\x00+|(?=" + Pattern.quote(RecordJson.START) + ")", -1))
                        .filter(piece -> piece.startsWith(RecordJson.START))
                        .forEach(piece -> take(piece, lines));
            }
        });
        return lines;
    }

    private boolean take(String line, Lines lines) {
        try {
            json.read(line).ifPresentOrElse(lines.records::add, folder::tellOfNewer);
            lines.kept.add(line);
            return true;
        } catch (JsonParseException damage) {
            return false;
        }
    }

    private Path fileWithRoom() throws IOException {
        List<Path> files = folder.list(NAME);
        Optional<Path> last = files.stream().reduce((older, newer) -> newer);
        if (last.isPresent() && Files.isRegularFile(last.get()) && Files.size(last.get()) < FILE_BYTES) {
            return last.get();
        }
        Path next = named(last.map(Journal::numberOf).orElse(0) + 1);
        DraftFile.writePrivate(next, new byte[0]);
        for (Path old : files.subList(0, Math.max(0, files.size() + 1 - MOST_FILES))) {
            Files.deleteIfExists(old);
        }
        return next;
    }

    private static void fill(Path file, Deque<byte[]> lines) throws IOException {
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            long size = channel.size();
            ByteArrayOutputStream text = new ByteArrayOutputStream();
            ByteBuffer last = ByteBuffer.allocate(1);
            // Terminate an incomplete last line, so that it does not damage the next one.
            if (size > 0 && channel.read(last, size - 1) == 1 && last.get(0) != '\n') {
                text.write('\n');
            }
            do {
                text.writeBytes(lines.removeFirst());
            } while (!lines.isEmpty() && size + text.size() < FILE_BYTES);
            try {
                for (ByteBuffer rest = ByteBuffer.wrap(text.toByteArray()); rest.hasRemaining(); ) {
                    channel.write(rest, size + rest.position());
                }
                channel.force(false);
            } catch (IOException full) {
                channel.truncate(size);
                throw full;
            }
        }
    }

    private Path named(int number) {
        return folder.path.resolve(String.format(
                Locale.ROOT,
                "%09d-%08x.jsonl",
                number,
                ThreadLocalRandom.current().nextInt()));
    }

    private static int numberOf(Path file) {
        return Integer.parseInt(String.valueOf(file.getFileName()).substring(0, 9));
    }

    /** What a part of a file holds. Lines of a newer version are kept, and give no record. */
    private static final class Lines {
        final List<String> kept = new ArrayList<>();
        final List<ActivityRecord> records = new ArrayList<>();
        int damaged;
    }
}
