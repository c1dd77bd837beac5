// Whether an answer means what its task means, and has proved it.
export {
  AnswerJudge,
  type FilledHole,
  type GoalJudgement,
  type Judgement,
} from './answer-result.js';
export { Comparison } from './comparison.js';
export { Meanings } from './meaning.js';
export { Task } from './task.js';
