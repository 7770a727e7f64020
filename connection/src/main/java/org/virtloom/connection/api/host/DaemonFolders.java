package org.virtloom.connection.api.host;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.virtloom.connection.calls.DomainXmlToNative;
import org.virtloom.connection.calls.GetCapabilities;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.creation.GuestPlatform;
import org.virtloom.model.domain.TpmState;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.model.xml.XmlPath;

/** Finds the folders in which a daemon keeps the files whose paths it chooses itself. */
public record DaemonFolders(Driver driver, LibvirtUri uri) {
    private static final Pattern CONFIG_FOLDER = Pattern.compile("[\"=](/[^\"=\\\\]*?)/libvirt/qemu/lib/domain-");

    /** The usual folder for disks. */
    public CompletableFuture<Optional<String>> images() {
        return !isSession()
                ? completedFuture(Optional.of("/var/lib/libvirt/images"))
                : configHome()
                        .thenApply(found -> found.map(
                                config -> config.replaceFirst("/\\.config$", "/.local/share") + "/libvirt/images"));
    }

    /** The folder of the state of a machine's emulated TPM, unless its document names a place of its own. */
    public CompletableFuture<Optional<String>> tpmState(UUID machine, XmlElement domain) {
        String own = "/swtpm/" + machine
                + (new XmlPath("devices/tpm/backend/@version").get(domain).equals("1.2") ? "/tpm1.2" : "/tpm2");
        return !isSession()
                ? completedFuture(Optional.of("/var/lib/libvirt" + own))
                : configHome().thenApply(found -> found.map(config -> config + "/libvirt/qemu" + own));
    }

    /** The files that the state of a machine's emulated TPM may be in; none if the host does not report where. */
    public CompletableFuture<List<String>> tpmFiles(UUID machine, XmlElement domain) {
        List<String> named = TpmState.pathsIn(domain);
        if (new XmlPath("devices/tpm/backend/source/@type").get(domain).equals("file")) {
            return completedFuture(named);
        }
        // swtpm's other files hold only what a running TPM has in its memory.
        return (named.isEmpty()
                        ? tpmState(machine, domain)
                        : completedFuture(named.stream().findFirst()))
                .thenApply(folder -> folder.stream()
                        .flatMap(path -> Stream.of(path + "/tpm2-00.permall", path + "/tpm-00.permall"))
                        .toList());
    }

    /** The usual folder for machines' UEFI variables. */
    public CompletableFuture<Optional<String>> variables() {
        return !isSession()
                ? completedFuture(Optional.of("/var/lib/libvirt/qemu/nvram"))
                : configHome().thenApply(found -> found.map(config -> config + "/libvirt/qemu/nvram"));
    }

    /** QEMU's command line for a minimal machine with these devices; empty if the daemon would reject it. */
    public CompletableFuture<String> commandLine(String devices) {
        return driver.call(new GetCapabilities())
                .thenCompose(xml -> GuestPlatform.allOf(XmlParser.parseTrusted(xml)).stream()
                        .findFirst()
                        .filter(GuestPlatform::isQemu)
                        .map(platform ->
                                "<domain type='%s'><name>probe</name><memory>65536</memory><os><type arch='%s' %s>hvm</type></os><devices>%s</devices></domain>"
                                        .formatted(
                                                platform.hypervisor(),
                                                platform.architecture(),
                                                platform.machineType(true).isEmpty()
                                                        ? ""
                                                        : "machine='" + platform.machineType(true) + "'",
                                                devices))
                        .map(probe -> Futures.orElse(driver.call(new DomainXmlToNative(probe)), refusal -> true, ""))
                        .orElseGet(() -> completedFuture("")));
    }

    /** Whether it is a user's session daemon. */
    public boolean isSession() {
        return uri.path().equals("/session");
    }

    // No call returns a user's home folder, but it appears in the command line that the daemon would give QEMU.
    private CompletableFuture<Optional<String>> configHome() {
        return commandLine("")
                .thenApply(line -> CONFIG_FOLDER
                        .matcher(line)
                        .results()
                        .map(found -> found.group(1))
                        .findFirst());
    }
}
