// Lang-X is one use of the general reducer. These are the reducer's types as it uses them.
global using ScriptAction =
    AmlDl.LangX.Reduction.RuleAction<AmlDl.LangX.Rules.Payload, AmlDl.LangX.Running.ScriptState>;
global using ScriptReducer = AmlDl.LangX.Reduction.Reducer<AmlDl.LangX.Rules.Payload, AmlDl.LangX.Running.ScriptState>;
global using ScriptRule = AmlDl.LangX.Reduction.Rule<AmlDl.LangX.Rules.Payload, AmlDl.LangX.Running.ScriptState>;
global using ScriptTerm = AmlDl.LangX.Reduction.Term<AmlDl.LangX.Rules.Payload>;
