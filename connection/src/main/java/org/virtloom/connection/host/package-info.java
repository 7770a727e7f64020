/** A host's connection: its state, reconnecting, and the watch over its machines. */
package org.virtloom.connection.host;
