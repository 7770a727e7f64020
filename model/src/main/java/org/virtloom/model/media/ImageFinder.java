package org.virtloom.model.media;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.virtloom.model.text.NaturalOrder;

/** Finds images on this computer. The search is limited in depth and size, so that it ends quickly. */
public final class ImageFinder {
    private static final int DEEPEST = 4;
    private static final int MOST_ENTRIES = 50_000;
    private static final int MOST_FOUND = 200;
    private static final Pattern IMAGE =
            Pattern.compile("(?i).*\\.(ova|ovf|(iso|qcow2|img|raw|vmdk|vdi|vhd|qed)(\\.(xz|gz|zst))?)");

    private record Folder(Path path, int depth) {}

    private final Deque<Folder> waiting = new ArrayDeque<>();
    private final Set<Path> seen = new HashSet<>();
    private final List<Path> found = new ArrayList<>();
    private int entries;

    private ImageFinder() {}

    /** Searches shallow folders first, so that a limit cuts off only the least likely places. */
    public static List<Path> below(Path root) {
        ImageFinder finder = new ImageFinder();
        finder.waiting.add(new Folder(root, 0));
        while (!finder.waiting.isEmpty() && finder.hasRoom()) {
            finder.read(finder.waiting.remove());
        }
        return finder.found.stream()
                .sorted(Comparator.comparing(Path::toString, NaturalOrder::compare))
                .toList();
    }

    private boolean hasRoom() {
        return entries < MOST_ENTRIES && found.size() < MOST_FOUND;
    }

    private void read(Folder folder) {
        try (DirectoryStream<Path> children = Files.newDirectoryStream(folder.path())) {
            // A link can lead back to a folder that was read.
            if (!seen.add(folder.path().toRealPath())) {
                return;
            }
            for (Iterator<Path> each = children.iterator(); each.hasNext() && hasRoom(); entries++) {
                look(each.next(), folder.depth());
            }
        } catch (IOException | DirectoryIteratorException unreadable) {
            entries++;
        }
    }

    private void look(Path path, int depth) {
        String name = String.valueOf(path.getFileName());
        if (name.startsWith(".")) {
            return;
        }
        if (IMAGE.matcher(name).matches() && Files.isRegularFile(path)) {
            found.add(path);
        } else if (depth < DEEPEST && Files.isDirectory(path) && !path.toFile().isHidden()) {
            waiting.add(new Folder(path, depth + 1));
        }
    }
}
