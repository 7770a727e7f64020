package org.virtloom.model.backup;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.model.text.Words;

/**
 * The information about a backup that is stored in its checkpoint's description. It lists every file that a restore
 * needs, oldest first, so that older checkpoints can be deleted. The text is a stored format, and is not translated.
 *
 * @param base the checkpoint that an incremental backup started from; empty for a full one
 * @param reverted whether a revert to a snapshot followed, whose changes QEMU does not record
 */
public record BackupRecord(State state, String base, List<Part> parts, boolean reverted) {
    private static final String HEAD = "Virtloom backup: ";
    private static final String SINCE = "changes since: ";
    private static final String REVERTED = "followed by a revert to a snapshot";
    private static final Pattern PART = Pattern.compile("(\\S+) (full|incremental): (/.*)", Pattern.DOTALL);

    /**
     * libvirt creates the checkpoint when a backup starts and keeps it even on failure, so the result is added later.
     */
    public enum State {
        UNCONFIRMED,
        COMPLETE,
        FAILED
    }

    /** One file of one disk. */
    public record Part(String disk, boolean full, String path) {}

    /** Empty for a description that someone else wrote or changed. */
    public static Optional<BackupRecord> parse(String description) {
        List<String> lines = description.lines().toList();
        Optional<State> state = Stream.of(State.values())
                .filter(each -> !lines.isEmpty() && lines.get(0).equals(HEAD + Words.of(each)))
                .findFirst();
        String base = "";
        List<Part> parts = new ArrayList<>();
        for (String line : lines.stream().skip(1).toList()) {
            Matcher part = PART.matcher(line);
            if (line.startsWith(SINCE)) {
                base = line.substring(SINCE.length());
            } else if (part.matches()) {
                parts.add(new Part(part.group(1), part.group(2).equals("full"), part.group(3)));
            } else if (!line.equals(REVERTED)) {
                return Optional.empty();
            }
        }
        return state.isEmpty() || parts.isEmpty()
                ? Optional.empty()
                : Optional.of(new BackupRecord(state.get(), base, List.copyOf(parts), lines.contains(REVERTED)));
    }

    public String description() {
        StringJoiner lines = new StringJoiner("\n").add(HEAD + Words.of(state));
        if (!isFull()) {
            lines.add(SINCE + base);
        }
        parts.forEach(part -> lines.add(part.disk + (part.full ? " full: " : " incremental: ") + part.path));
        if (reverted) {
            lines.add(REVERTED);
        }
        return lines.toString();
    }

    public BackupRecord in(State newState) {
        return new BackupRecord(newState, base, parts, reverted);
    }

    public BackupRecord afterRevert() {
        return new BackupRecord(state, base, parts, true);
    }

    public boolean isFull() {
        return base.isEmpty();
    }

    public List<String> disks() {
        return parts.stream().map(Part::disk).distinct().toList();
    }

    public List<Part> chain(String disk) {
        return parts.stream().filter(part -> part.disk.equals(disk)).toList();
    }

    /** The files that this backup itself wrote, one for each disk. */
    public List<String> ownFiles() {
        return disks().stream()
                .map(this::chain)
                .map(chain -> chain.get(chain.size() - 1).path)
                .toList();
    }
}
