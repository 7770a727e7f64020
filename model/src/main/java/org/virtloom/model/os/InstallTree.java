package org.virtloom.model.os;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.uri.WebAddress;

/**
 * A distribution's installer on a web server.
 *
 * @param arguments what the installer needs on its command line to find the rest of the tree
 */
public record InstallTree(WebAddress kernel, WebAddress initrd, String arguments) {
    /** The names of the file in which Fedora, RHEL, SUSE and their relatives describe a tree. */
    public static final List<String> DESCRIPTIONS = List.of(".treeinfo", "treeinfo");

    private static final Map<String, String> DEBIAN_NAMES =
            Map.of("x86_64", "amd64", "i686", "i386", "aarch64", "arm64");

    /** Empty if the description has no installer for this architecture, or names one outside the tree. */
    public static Optional<InstallTree> described(WebAddress folder, String description, String architecture) {
        Map<String, String> values = new HashMap<>();
        String section = "";
        for (String line : description.lines().map(String::strip).toList()) {
            String[] parts = line.split("\\s*=\\s*", 2);
            if (line.startsWith("[")) {
                section = line;
            } else if (parts.length == 2) {
                values.put(section + parts[0], parts[1]);
            }
        }
        String images = "[images-" + architecture + "]";
        List<WebAddress> files = Stream.of("kernel", "initrd")
                .map(key -> values.getOrDefault(images + key, ""))
                .filter(path -> path.matches("\\w[\\w./+-]*") && !path.contains(".."))
                .map(folder::below)
                .toList();
        String family = values.getOrDefault("[general]family", "") + values.getOrDefault("[release]name", "");
        return files.size() < 2
                ? Optional.empty()
                : Optional.of(new InstallTree(
                        files.get(0), files.get(1), (family.contains("SUSE") ? "install=" : "inst.repo=") + folder));
    }

    /** The usual installer paths of trees without a description file: those of Debian and openSUSE. */
    public static List<InstallTree> usual(WebAddress folder, String architecture) {
        String debian = "debian-installer/" + DEBIAN_NAMES.getOrDefault(architecture, architecture) + "/";
        String suse = "boot/" + architecture + (architecture.equals("x86_64") ? "/loader/" : "/");
        return Stream.concat(
                        Stream.of("current/images/netboot/" + debian, debian)
                                .map(place -> new InstallTree(
                                        folder.below(place + "linux"), folder.below(place + "initrd.gz"), "")),
                        Stream.of(new InstallTree(
                                folder.below(suse + "linux"), folder.below(suse + "initrd"), "install=" + folder)))
                .toList();
    }
}
