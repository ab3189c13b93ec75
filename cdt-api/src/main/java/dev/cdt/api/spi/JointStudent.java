package dev.cdt.api.spi;

import dev.cdt.api.data.Sample;
import dev.cdt.api.rule.RuleSet;
import java.util.List;

/**
 * A student that can also grow one tree for several arms, and a tree for a policy. Any other student is run on one arm
 * at a time. It is declared as a service of {@link Student}. Both methods return a partition, and ignore the sample's
 * own target.
 */
public interface JointStudent extends Student {
    /**
     * Finds one tree for all the arms.
     *
     * @param effects for each arm but the control, each row's predicted effect
     */
    RuleSet fitJointly(Sample sample, List<double[]> effects, Context context);

    /**
     * Finds a tree whose leaves, each given its best action, earn a high reward. The engine chooses the actions.
     *
     * @param rewards for each of two or more actions, each row's reward, net of cost; higher is better
     */
    RuleSet fitPolicy(Sample sample, List<double[]> rewards, Context context);
}
