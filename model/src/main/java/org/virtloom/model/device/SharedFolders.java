package org.virtloom.model.device;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.virtloom.model.platform.HostPaths;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.ShellWords;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;

/** The rules for folders of the host that a guest can mount. */
public final class SharedFolders {
    private static final int LONGEST_TAG = 31;
    private static final int LONGEST_VIRTIOFS_TAG = 36;

    private SharedFolders() {}

    public static boolean isVirtiofs(Device device) {
        return device.xml().name().equals("filesystem")
                && device.get("driver/@type").equals("virtiofs");
    }

    /** virtiofs needs shared memory, which cannot be turned on while the machine runs. */
    public static boolean hasSharedMemory(XmlElement domain) {
        List<XmlElement> cells =
                domain.child("cpu", "numa").map(numa -> numa.children("cell")).orElse(List.of());
        return !DomainSetting.SHARED_MEMORY.read(domain).isEmpty()
                || (!cells.isEmpty()
                        && cells.stream()
                                .allMatch(cell -> cell.attribute("memAccess").equals(Optional.of("shared"))));
    }

    /** A mount tag that is made from the folder's name and is not taken yet. */
    public static String tagFor(String folder, Set<String> taken) {
        String name = HostPaths.fileName(folder.strip().replaceFirst("/+$", ""))
                .replaceAll("[^A-Za-z0-9_.-]+", "-")
                .replaceAll("^[-.]+|-+$", "");
        String stem = name.isEmpty() ? "share" : name.substring(0, Math.min(name.length(), LONGEST_TAG - 3));
        return IntStream.rangeClosed(1, taken.size() + 1)
                .mapToObj(number -> number == 1 ? stem : stem + number)
                .filter(tag -> !taken.contains(tag))
                .findFirst()
                .orElseThrow();
    }

    public static void checkTag(String tag, boolean virtiofs) throws InputException {
        int longest = virtiofs ? LONGEST_VIRTIOFS_TAG : LONGEST_TAG;
        if (tag.getBytes(StandardCharsets.UTF_8).length > longest || tag.startsWith("-")) {
            throw new InputException(Text.of("devices.folder.badTag", longest));
        }
    }

    /** The command that mounts the folder in a Linux guest. */
    public static String mountCommand(String tag, boolean virtiofs) {
        String place = "/mnt/" + tag.replaceFirst("^/+", "");
        List<String> type = virtiofs ? List.of("-t", "virtiofs") : List.of("-t", "9p", "-o", "trans=virtio");
        return ShellWords.join(List.of("mkdir", "-p", place)) + " && mount " + ShellWords.join(type) + " "
                + ShellWords.join(List.of(tag, place));
    }
}
