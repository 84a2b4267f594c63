package dev.sxg.jetty.gateway.internal.backend;

import org.eclipse.jetty.client.EarlyHintsProtocolHandler;
import org.eclipse.jetty.client.Request;
import org.eclipse.jetty.client.Response;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;

/** Reads on after any 1xx response. Jetty does so for those it knows, and hangs on the others. */
final class InterimResponses extends EarlyHintsProtocolHandler {
  @Override
  public boolean accept(Request request, Response response) {
    return HttpStatus.isInterim(response.getStatus());
  }

  @Override
  public Response.Listener getResponseListener() {
    Response.Listener jetty = super.getResponseListener();
    HeadLimit limit = new HeadLimit();
    return new Response.Listener() {
      @Override
      public boolean onHeader(Response response, HttpField field) {
        return limit.onHeader(response, field);
      }

      @Override
      public void onSuccess(Response response) {
        int status = response.getStatus();
        HttpFields headers = HttpFields.build(response.getHeaders());
        jetty.onSuccess(response);
        ((BackendRequest) response.getRequest()).interim(status, headers);
      }

      @Override
      public void onFailure(Response response, Throwable failure) {
        // Jetty's own listener would make the request's listeners hear of the end twice.
        ((BackendRequest) response.getRequest()).getConversation().updateResponseListeners(null);
      }
    };
  }
}
