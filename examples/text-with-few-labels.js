// Two labelled messages, and a few unlabelled ones that tie new words to each topic.
import { datasetOf, fitPipeline } from 'twinfold';

const messages = [
  { text: 'my invoice shows the wrong amount', topic: 'billing' },
  { text: 'the app crashes on start', topic: 'bug' },
  { text: 'wrong amount on my invoice, please refund', topic: null },
  { text: 'refund the invoice amount to my card', topic: null },
  { text: 'app crashes and the screen freezes', topic: null },
  { text: 'on start the app freezes with an error', topic: null },
];

const model = await fitPipeline(datasetOf(messages, { text: ['text'] }), { method: 'em-naive-bayes' });
// None of these words is in a labelled message.
console.log(model.predict([{ text: 'refund card' }, { text: 'screen freezes' }]));
