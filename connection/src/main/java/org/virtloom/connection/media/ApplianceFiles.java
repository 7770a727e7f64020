package org.virtloom.connection.media;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarFile;
import org.virtloom.model.media.FilePart;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;

/**
 * The files of an appliance: the members of an archive, or what is beside a descriptor. A name from the appliance is
 * only ever compared with the names that were listed here, and never becomes a path.
 *
 * @param origin the file that the user chose
 */
record ApplianceFiles(Path origin, FilePart descriptor, List<FilePart> all) {
    /** Reads the members' headers, and skips their data. */
    static ApplianceFiles inArchive(Path archive) throws InputException, IOException {
        List<FilePart> members = new ArrayList<>();
        try (FileChannel channel = FileChannel.open(archive)) {
            for (TarArchiveEntry entry : entriesOf(channel)) {
                if (entry.isFile() && !entry.isSymbolicLink() && !entry.isLink() && !entry.isSparse()) {
                    members.add(new FilePart(
                            archive,
                            entry.getDataOffset(),
                            entry.getSize(),
                            printable(entry.getName()),
                            Optional.empty()));
                }
            }
        }
        // macOS adds a member that begins with "._" for each file.
        List<FilePart> descriptors = members.stream()
                .filter(member -> member.name().matches("(?i)(.*/)?(?!\\._)[^/]*\\.ovf"))
                .toList();
        if (descriptors.isEmpty()) {
            throw new InputException(
                    Text.of("ovf.noDescriptor", ShellWords.join(List.of("tar", "-xf", archive.toString()))));
        }
        return new ApplianceFiles(archive, descriptors.get(0), members);
    }

    /**
     * Lists the files beside a descriptor. Links are left out, since an unpacked archive could link to any of the
     * user's files.
     */
    static ApplianceFiles beside(Path descriptor) throws IOException {
        try (Stream<Path> files =
                Files.list(requireNonNull(descriptor.toAbsolutePath().getParent()))) {
            return new ApplianceFiles(
                    descriptor,
                    whole(descriptor),
                    files.filter(file -> Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS))
                            .map(ApplianceFiles::whole)
                            .toList());
        }
    }

    /**
     * The file that a name in the descriptor refers to. If two members have the same name the last counts, as in tar.
     */
    Optional<FilePart> find(String name) {
        return all.stream().filter(part -> isNamed(part, name)).reduce((earlier, later) -> later);
    }

    /**
     * The file that has the descriptor's name with another extension. In an archive, any name with that extension
     * matches.
     */
    Optional<FilePart> companion(String ending) {
        Optional<FilePart> named =
                find(descriptor.name().replaceFirst(".*/", "").replaceFirst("\\.[^.]*$", "") + ending);
        return named.or(() -> all.stream()
                .filter(part -> descriptor.offset() > 0
                        && part.name().toLowerCase(Locale.ROOT).endsWith(ending)
                        && !part.name().matches("(.*/)?\\._.*"))
                .findFirst());
    }

    boolean isNamed(FilePart part, String name) {
        String folder = descriptor.name().substring(0, descriptor.name().lastIndexOf('/') + 1);
        return Stream.of(name, decoded(name))
                .anyMatch(spelling -> plain(folder + printable(spelling)).equals(plain(part.name())));
    }

    static String printable(String name) {
        return name.replaceAll("\\p{Cntrl}", "?");
    }

    private static List<TarArchiveEntry> entriesOf(FileChannel channel) throws InputException {
        try (TarFile tar = new TarFile(channel, 512, 512, UTF_8.name(), true)) {
            return tar.getEntries();
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException(Text.of("ovf.badArchive", String.valueOf(e.getMessage())));
        }
    }

    private static FilePart whole(Path file) {
        return new FilePart(
                file, 0, file.toFile().length(), printable(String.valueOf(file.getFileName())), Optional.empty());
    }

    // macOS stores accents as separate characters.
    private static String plain(String name) {
        return Normalizer.normalize(name.replaceAll("(?<=^|/)\\./", ""), Normalizer.Form.NFC);
    }

    // The standard requires a URL here, but most programs write a plain name.
    private static String decoded(String name) {
        try {
            return URLDecoder.decode(name.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException plainPercent) {
            return name;
        }
    }
}
