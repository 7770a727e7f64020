package org.virtloom.tests.lab;

import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A key distribution centre on loopback, for a lab host and the user "ada". */
public final class LabKerberos implements AutoCloseable {
    private final LabHost host;
    private final Process centre;

    public LabKerberos(LabHost host) throws IOException {
        this.host = host;
        int port = Commands.freePort();
        host.write("krb5.conf", """
            [libdefaults]
            default_realm = LAB.INVALID
            dns_lookup_kdc = false
            dns_lookup_realm = false
            dns_canonicalize_hostname = false
            qualify_shortname = ""
            rdns = false
            ignore_acceptor_hostname = true
            default_rcache_name = none:
            [realms]
            LAB.INVALID = {
              kdc = 127.0.0.1:%1$d
              kdc_listen = 127.0.0.1:%1$d
              kdc_tcp_listen = 127.0.0.1:%1$d
              database_name = %2$s/principals
              key_stash_file = %2$s/stash
            }
            """.formatted(port, host.folder()));
        Commands.output(
                shell(
                        "kdb5_util create -s -P master; for query in 'addprinc -pw ticket ada' 'addprinc -randkey libvirt/127.0.0.1' 'ktadd -k keytab libvirt/127.0.0.1'; do kadmin.local -p ada -q \"$query\"; done"));
        centre = shell("exec krb5kdc -n")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        Waits.await().until(() -> Commands.listens(port));
    }

    /** What a client's environment needs. */
    public Map<String, String> variables() {
        return Map.of(
                "KRB5_CONFIG",
                host.folder() + "/krb5.conf",
                "KRB5_KDC_PROFILE",
                host.folder() + "/krb5.conf",
                "KRB5CCNAME",
                "FILE:" + host.folder() + "/tickets");
    }

    public void getTicket() {
        Commands.output(shell("echo ticket | kinit ada"));
    }

    @Override
    public void close() {
        Commands.end(centre.toHandle());
    }

    private ProcessBuilder shell(String script) {
        ProcessBuilder builder = host.asOwner(List.of("sh", "-ec", script));
        builder.environment().putAll(variables());
        return builder;
    }
}
