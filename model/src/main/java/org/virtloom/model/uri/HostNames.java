package org.virtloom.model.uri;

/** Host names and addresses as they are written beside a port. */
public final class HostNames {
    private HostNames() {}

    /** An IPv6 address gets brackets, so that its colons are not taken for the port's. */
    public static String bracketed(String host) {
        return host.contains(":") ? "[" + host + "]" : host;
    }
}
