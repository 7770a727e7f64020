package org.virtloom.connection.simulator.domain;

import static java.util.Objects.requireNonNullElse;

import org.virtloom.connection.calls.DomainSetMetadata;
import org.virtloom.connection.calls.Flags;
import org.virtloom.connection.calls.MetadataEvent;
import org.virtloom.connection.simulator.core.Handlers;
import org.virtloom.connection.simulator.core.Rules;
import org.virtloom.connection.simulator.core.SimulatedDomain;
import org.virtloom.model.domain.DomainMetadata;
import org.virtloom.model.setting.DomainSetting;
import org.virtloom.model.xml.XmlElement;

/** Simulates setting a domain's title, description and metadata elements. */
public final class MetadataCalls {
    private static final int DESCRIPTION = 0;
    private static final int TITLE = 1;

    private MetadataCalls() {}

    public static void register(Handlers handlers) {
        handlers.onCommand(DomainSetMetadata.class, (host, call) -> {
            boolean saved = (call.flags() & Flags.Affect.CONFIG) != 0;
            boolean live = !saved || (call.flags() & Flags.Affect.LIVE) != 0;
            SimulatedDomain domain = live ? host.activeDomain(call.domain()) : host.domain(call.domain());
            if (live) {
                apply(domain.xml(false), call);
            }
            if (saved) {
                apply(domain.xml(true), call);
            }
            host.emit(new MetadataEvent(domain.ref()));
        });
    }

    private static void apply(XmlElement domain, DomainSetMetadata call) {
        String text = requireNonNullElse(call.text(), "");
        if (call.kind() == TITLE || call.kind() == DESCRIPTION) {
            (call.kind() == TITLE ? DomainSetting.TITLE : DomainSetting.DESCRIPTION).write(domain, text);
            return;
        }
        XmlElement metadata = domain.ensure("metadata");
        metadata.children().stream().filter(child -> child.isIn(call.uri())).forEach(XmlElement::remove);
        if (!text.isEmpty()) {
            metadata.addCopy(Rules.parse(
                    DomainMetadata.qualified(
                            text, requireNonNullElse(call.key(), ""), requireNonNullElse(call.uri(), "")),
                    call.key() + ":" + text.replaceFirst("(?s)\\s*<([\\w-]+).*", "$1")));
        }
        if (metadata.children().isEmpty()) {
            metadata.remove();
        }
    }
}
