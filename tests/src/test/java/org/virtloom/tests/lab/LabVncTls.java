package org.virtloom.tests.lab;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Certificates for a host whose displays want TLS, and want the viewer to have one too. */
public final class LabVncTls {
    private LabVncTls() {}

    public static Path folder(LabHost host) {
        return host.folder().resolve("vnc-pki");
    }

    /** The server's certificate is for 127.0.0.1 only. */
    public static LabHost startHost() throws IOException {
        LabHost host = LabHost.start();
        Commands.output(host.asOwner(List.of("sh", "-ec", """
    mkdir "$0" && cd "$0"
    issue() {
      name=$1 && shift
      openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=$name -keyout $name-key.pem -out $name-cert.pem "$@"
    }
    issue ca
    issue stranger
    leaf='-CA ca-cert.pem -CAkey ca-key.pem -addext basicConstraints=critical,CA:FALSE'
    issue server $leaf -addext subjectAltName=IP:127.0.0.1
    issue client $leaf
    openssl rsa -traditional -in client-key.pem -out client-key.pem
    """, folder(host).toString())));
        Files.writeString(
                host.folder().resolve("config/libvirt/qemu.conf"),
                "vnc_tls = 1\nvnc_tls_x509_verify = 1\nvnc_tls_x509_cert_dir = \"%1$s\"\nspice_tls = 1\nspice_tls_x509_cert_dir = \"%1$s\"\n"
                        .formatted(folder(host)),
                StandardOpenOption.APPEND);
        host.killDaemon();
        host.startDaemon();
        return host;
    }
}
