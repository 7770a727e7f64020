package org.virtloom.connection.transport;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.uri.LibvirtUri;

/** Where libvirt's clients keep their certificates. */
record PkiFiles(Path authority, Path revocations, Path certificate, Path key) {
    static PkiFiles of(LibvirtUri uri, Environment environment) {
        Optional<PkiFiles> named = uri.parameter("pkipath").map(Path::of).map(PkiFiles::in);
        if (named.isPresent()) {
            return named.get();
        }
        PkiFiles own = in(environment.home().resolve(".pki/libvirt"));
        Path shared = environment.systemRoot().resolve("etc/pki");
        PkiFiles system = new PkiFiles(
                shared.resolve("CA/cacert.pem"),
                shared.resolve("CA/cacrl.pem"),
                shared.resolve("libvirt/clientcert.pem"),
                shared.resolve("libvirt/private/clientkey.pem"));
        // If neither exists, an error message should name the location that this user can write to.
        Predicate<Function<PkiFiles, Path>> isOwn = file ->
                !environment.superuser() && (Files.exists(file.apply(own)) || !Files.exists(file.apply(system)));
        PkiFiles client = isOwn.test(PkiFiles::certificate) ? own : system;
        return new PkiFiles(
                (isOwn.test(PkiFiles::authority) ? own : system).authority,
                (isOwn.test(PkiFiles::revocations) ? own : system).revocations,
                client.certificate,
                client.key);
    }

    private static PkiFiles in(Path folder) {
        return new PkiFiles(
                folder.resolve("cacert.pem"),
                folder.resolve("cacrl.pem"),
                folder.resolve("clientcert.pem"),
                folder.resolve("clientkey.pem"));
    }
}
