package org.virtloom.connection.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.xml.XmlElement;

/** The user and group as which a system daemon runs QEMU. A session daemon runs it as its own user. */
public record QemuAccount(long user, long group) {
    private static final Pattern LABEL = Pattern.compile("\\+(\\d{1,10}):\\+(\\d{1,10})");
    private static final int READ = 4;
    private static final int ENTER = 1;

    /** From a host's capabilities. */
    public static Optional<QemuAccount> in(XmlElement capabilities) {
        return capabilities.child("host").stream()
                .flatMap(host -> host.children("secmodel").stream())
                .filter(model -> model.childText("model").equals(Optional.of("dac")))
                .flatMap(model -> model.childText("baselabel").stream())
                .map(LABEL::matcher)
                .filter(Matcher::matches)
                .map(ids -> new QemuAccount(Long.parseLong(ids.group(1)), Long.parseLong(ids.group(2))))
                .findFirst();
    }

    /**
     * Whether the account can enter every parent folder of a local file, and read the file. False if that is uncertain.
     */
    public boolean canRead(Path file, Environment environment) {
        try {
            for (Path path : List.of(file.toAbsolutePath(), file.toRealPath())) {
                for (Path folder = path.getParent(); folder != null; folder = folder.getParent()) {
                    if (!may(ENTER, folder, environment)) {
                        return false;
                    }
                }
            }
            return may(READ, file, environment);
        } catch (IOException | UnsupportedOperationException unknown) {
            return false;
        }
    }

    private boolean may(int right, Path path, Environment environment) throws IOException {
        int mode = (Integer) Files.getAttribute(path, "unix:mode");
        int shift = (Integer) Files.getAttribute(path, "unix:uid") == user
                ? 6
                : (Integer) Files.getAttribute(path, "unix:gid") == group ? 3 : 0;
        // With an ACL, the group bits are the mask: the most that any entry grants.
        return user == 0
                || (mode >> shift & right) != 0
                || ((mode >> 3 & right) != 0 && isListed(right, path, environment));
    }

    // virt-manager gives QEMU access to a home folder with an ACL entry, which Java cannot read.
    private boolean isListed(int right, Path path, Environment environment) throws IOException {
        Optional<Path> program = environment.program("getfacl");
        if (program.isEmpty()) {
            return false;
        }
        Process process = new ProcessBuilder(
                        program.get().toString(), "--numeric", "--omit-header", "--", path.toString())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        try (InputStream out = process.getInputStream()) {
            return new String(out.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .anyMatch(line -> line.matches("user:" + user + (right == READ ? ":r.*" : ":..x.*")));
        }
    }
}
