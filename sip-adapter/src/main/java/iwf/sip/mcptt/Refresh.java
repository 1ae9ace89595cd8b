package iwf.sip.mcptt;

import iwf.sip.stack.Hop;
import iwf.sip.stack.ResponseHandler;
import iwf.sip.stack.SipResponse;

/** The outcome of a session refresh of ours (RFC 4028 10). */
record Refresh(Call call, SessionTimer timer, Call.Owner owner) implements ResponseHandler {
  @Override
  public void response(SipResponse response, Hop source) {
    int status = response.status();
    if (status == 408 || status == 481) {
      owner.abort();
    } else if ((status == 405 || status == 501) && call.doWithoutUpdate()) {
      call.refresh();
    } else if (!response.isSuccess()) {
      call.retryDelay(response).ifPresentOrElse(timer::retryIn, timer::refreshRefused);
    }
  }

  @Override
  public void failed(Failure failure) {
    if (failure == Failure.TIMEOUT) {
      owner.abort();
    } else {
      timer.retryLater();
    }
  }
}
