/** A host's connection: its state, reconnecting, and the monitoring of its machines. */
package org.virtloom.connection.host;
