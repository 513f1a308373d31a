// A process for one crawl, so that its peak is the crawl's alone.
import { mapApi } from '../../../dist/survey/index.js';
import { answerParent } from '../child.mjs';

answerParent({
  async map(url) {
    const { kinds } = await mapApi(url);
    return { kinds: kinds.length, resident: process.resourceUsage().maxRSS * 1024 };
  },
});
