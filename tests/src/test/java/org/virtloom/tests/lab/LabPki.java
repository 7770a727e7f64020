package org.virtloom.tests.lab;

import java.nio.file.Path;

/** Certificates as libvirt's guide has them made with certtool, and as openssl makes them. */
public record LabPki(Path folder) {
    private static final String EXPIRED =
            "activation_date = \"2001-01-01 00:00:00\"\nexpiration_date = \"2002-01-01 00:00:00\"\n";

    public static LabPki create(Path folder) {
        LabPki pki = new LabPki(folder);
        pki.run(
                "certtool --generate-privkey --key-type ecdsa --outfile cakey.pem; printf 'cn = %s\\nca\\ncert_signing_key\\n' \"$PWD\" | cut -c1-60 > ca.info;"
                        + " certtool --generate-self-signed --load-privkey cakey.pem --template ca.info --outfile cacert.pem");
        return pki;
    }

    /** Settings for a daemon on a port. Its certificate names 127.0.0.1, and not "localhost". */
    public String server(int port, boolean expired) {
        issue(
                "server",
                "server",
                "certtool --generate-privkey --key-type ecdsa --outfile",
                "cn = lab.invalid\ndns_name = lab.invalid\nip_address = 127.0.0.1\ntls_www_server\n"
                        + (expired ? EXPIRED : ""));
        return """
            listen_tls = 1
            tls_port = "%d"
            ca_file = "%2$s/cacert.pem"
            cert_file = "%2$s/server/servercert.pem"
            key_file = "%2$s/server/serverkey.pem"
            tls_no_sanity_certificate = 1
            tls_allowed_dn_list = ["CN=admin*"]
            """.formatted(port, folder);
    }

    /** A folder for {@code pkipath}. {@code makeKey} is a command that takes the key's file last. */
    public Path client(String name, String makeKey) {
        Path made = issue(
                name,
                "client",
                makeKey,
                "cn = " + name + "\ntls_www_client\n" + (name.endsWith("expired") ? EXPIRED : ""));
        // libvirt 9 demands a key usage that certtool gives only to RSA keys, unless none is stated.
        if (!name.endsWith("expired") && !makeKey.contains("--bits")) {
            run(
                    "cd %1$s; openssl req -new -key clientkey.pem -subj /CN=%1$s | openssl x509 -req -CA ../cacert.pem -CAkey ../cakey.pem -out clientcert.pem"
                            .formatted(name));
        }
        return made;
    }

    public Path client(String name) {
        return client(name, "certtool --generate-privkey --key-type ecdsa --outfile");
    }

    /** A revocation list of this authority. It is long out of date, as such lists often are. */
    public String revoking(Path certificate) {
        return revoking(certificate, folder.resolve("cacert.pem"), folder.resolve("cakey.pem"));
    }

    public static String revoking(Path certificate, Path authority, Path key) {
        return Commands.output("sh", "-ec", """
            printf 'crl_number = 1\\ncrl_this_update_date = "2001-01-01 00:00:00"\\ncrl_next_update_date = "2002-01-01 00:00:00"\\n' |
              certtool --generate-crl --load-certificate "$0" --load-ca-certificate "$1" --load-ca-privkey "$2" --template /dev/stdin
            """, certificate.toString(), authority.toString(), key.toString());
    }

    private Path issue(String name, String role, String makeKey, String template) {
        run(
                "mkdir -p %1$s; cd %1$s; %3$s %2$skey.pem; printf %%s '%4$ssigning_key\nencryption_key\n' > info; cp ../cacert.pem .;"
                                .formatted(name, role, makeKey, template)
                        + " certtool --generate-certificate --load-privkey %1$skey.pem --load-ca-certificate ../cacert.pem --load-ca-privkey ../cakey.pem --template info --outfile %1$scert.pem; chmod a+r *"
                                .formatted(role));
        return folder.resolve(name);
    }

    private void run(String script) {
        Commands.output("sh", "-ec", "mkdir -p \"$0\"; cd \"$0\"; " + script, folder.toString());
    }
}
