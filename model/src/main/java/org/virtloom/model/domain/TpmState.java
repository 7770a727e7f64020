package org.virtloom.model.domain;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.virtloom.model.xml.XmlElement;

/**
 * The state of an emulated TPM, which holds the keys of encrypted disks.
 *
 * @param path its file or folder; empty when libvirt keeps it in a folder that is named after the machine's UUID
 * @param persistent whether the document asks for it to outlive the machine
 */
public record TpmState(String path, boolean persistent) {
    public static List<TpmState> allOf(XmlElement domain) {
        return backends(domain)
                .map(backend -> new TpmState(
                        backend.childAttribute("source", "path").orElse(""),
                        backend.attribute("persistent_state").equals(Optional.of("yes"))))
                .toList();
    }

    /** The files and folders that a document names itself. */
    public static List<String> pathsIn(XmlElement domain) {
        return allOf(domain).stream()
                .map(TpmState::path)
                .filter(path -> !path.isEmpty())
                .toList();
    }

    /** Removes the explicit paths, so that libvirt uses its default folder for the machine's UUID. */
    public static void forgetPaths(XmlElement domain) {
        backends(domain).forEach(backend -> backend.removeChildren("source"));
    }

    private static Stream<XmlElement> backends(XmlElement domain) {
        return domain.child("devices").stream()
                .flatMap(devices -> devices.children("tpm").stream())
                .flatMap(tpm -> tpm.child("backend").stream())
                .filter(backend -> backend.attribute("type").equals(Optional.of("emulator")));
    }
}
