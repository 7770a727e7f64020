package org.virtloom.model.activity;

import org.virtloom.model.text.Redaction;
import org.virtloom.model.uri.LibvirtUri;

/** A host in the activity log: its URI, and the name that it had at the time. */
public record HostRef(String uri, String name) {
    public static HostRef of(LibvirtUri uri, String name) {
        return new HostRef(Redaction.withoutSecrets(uri.toString()), name);
    }
}
