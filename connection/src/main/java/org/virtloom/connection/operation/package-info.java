/** What a user does to a host, with its checks, its undoing and its outcome. It needs no window. */
package org.virtloom.connection.operation;
