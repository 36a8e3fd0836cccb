namespace AreaActors.Domain.Protocol;

internal sealed partial class LedgerRequest
{
    public bool IsFetch => Bag.Length > 0;

    public bool IsFinished => Debt == 0 && Unloading == 0;

    /// <summary>The part of the debt that areas have been given.</summary>
    public int Shared
    {
        get
        {
            var shared = 0;
            for (var i = 0; i < Shares.Count; i++)
            {
                shared += Shares[i].Count;
            }

            return shared;
        }
    }
}
