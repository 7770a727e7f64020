package org.virtloom.model.creation;

/** What a file holds that a machine can be made from. */
public sealed interface Installable permits Medium, Appliance, Installable.Definition {
    /** A machine's XML. */
    record Definition(String xml) implements Installable {}
}
