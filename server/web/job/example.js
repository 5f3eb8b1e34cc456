// The grooved shaft of docs/examples/shaft, which the daemon carries.
import { get, getBytes, route, send, upload } from '../base/api.js';
import { button } from '../base/widgets.js';

export function exampleButton() {
  return button('Run the shaft example', async () => {
    const [request, result] = await Promise.all([get('web/shaft/job.json'), getBytes('web/shaft/shaft.frd')]);
    request.history.dataset = (await upload(new File([result], 'shaft.frd'))).id;
    location.hash = route`#/jobs/${(await send('POST', 'v1/jobs?wait=1', request)).id}`;
  });
}
